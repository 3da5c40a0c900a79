namespace Slips;

/// <summary>One small mistake that somebody editing the port might make.</summary>
/// <param name="Site">The number of the expression that it changes.</param>
/// <param name="Variant">Its number among that expression's slips, from 1.</param>
/// <param name="Place">File and line.</param>
/// <param name="Name">The method, the old text and the new. It stays the same when lines move.</param>
/// <param name="OnlyRounds">Whether the new text equals the old in exact arithmetic.</param>
/// <param name="IsExact">Whether it provably rounds alike too.</param>
internal sealed record Slip(int Site, int Variant, string Place, string Name, bool OnlyRounds, bool IsExact);
