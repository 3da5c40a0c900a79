using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Slips.Making;

/// <summary>New text for an expression.</summary>
/// <param name="Node">What is replaced.</param>
/// <param name="Text">What replaces it.</param>
/// <param name="OnlyRounds">Whether the two are equal in exact arithmetic.</param>
/// <param name="IsExact">Whether they provably round alike too.</param>
internal sealed record Change(ExpressionSyntax Node, string Text, bool OnlyRounds = false, bool IsExact = false);
