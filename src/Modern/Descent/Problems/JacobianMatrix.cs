namespace Descent.Problems;

/// <summary>A Jacobian in the layout of <see cref="ISumOfSquares"/>, by residual and variable, both from 0.</summary>
internal readonly ref struct JacobianMatrix(Span<double> entries, int residualCount)
{
    private readonly Span<double> entries = entries;

    public ref double this[int residual, int variable] => ref entries[variable * residualCount + residual];
}
