namespace LegacyPort.Running;

/// <summary>What the program takes from functions1, so that another function can stand in for it.</summary>
internal interface IFunctions
{
    /// <summary>The calls of <see cref="calculate_cost_criterion"/>; no gradient is taken without one.</summary>
    long Evaluations { get; }

    double calculate_cost_criterion(ReadOnlySpan<double> weight1);

    void calculate_gradient(ReadOnlySpan<double> weight1, Span<double> gradient1);
}
