using Descent.Cli.Output;

namespace Descent.Cli.Solving;

/// <summary>How a run ended, and what there is to report of it besides the usual result.</summary>
internal sealed record Solution(Result Result, params IResultSection[] Sections);
