using Descent.Methods.LeastSquares;

namespace Descent.Fitting.Curves;

/// <summary>Serves blocks of rows from a function that computes all the rows at once.</summary>
internal sealed class DenseEvaluator(
    ResidualsAndJacobianFunction function,
    bool hasJacobian,
    int rows,
    int size,
    int[] variables,
    Bounds bounds) : CurveEvaluator
{
    private readonly Restriction whole = new(function, hasJacobian, rows, size, variables, bounds);
    private readonly double[] x = new double[variables.Length];
    private ReadOnlyMemory<double> derivatives;

    public override bool UsesDifferences => !hasJacobian;

    public override double JacobianError => whole.JacobianError;

    public override void Begin(double[] parameters, bool withJacobian)
    {
        if (!parameters.AsSpan().SequenceEqual(whole.Parameters))
        {
            parameters.CopyTo(whole.Parameters, 0);
            whole.Forget();
        }

        Subsets.Take(parameters, variables, x);
        if (withJacobian)
        {
            derivatives = whole.Differentiate(x);
            Subsets.Put(x, variables, whole.Parameters);
        }
    }

    public override void Evaluate(int firstRow, Span<double> values, Span<double> jacobian, int stride)
    {
        whole.ValuesAt(x).Slice(firstRow, values.Length).CopyTo(values);
        for (int k = 0; k < variables.Length && !jacobian.IsEmpty; k++)
        {
            derivatives.Span.Slice(k * rows + firstRow, values.Length).CopyTo(jacobian[(k * stride)..]);
        }
    }

    public override bool TryRefine() => whole.TryRefine();

    /// <summary>The function of the variables alone, with the other parameters as they stand.</summary>
    private sealed class Restriction(
        ResidualsAndJacobianFunction function,
        bool hasJacobian,
        int rows,
        int size,
        int[] variables,
        Bounds bounds) : DenseResiduals(rows, variables.Length, hasJacobian, bounds)
    {
        private double[]? everyColumn;

        public double[] Parameters { get; } = new double[size];

        protected override void Evaluate(
            ReadOnlySpan<double> x,
            Span<double> values,
            Span<double> jacobian,
            bool isProbe)
        {
            Subsets.Put(x, variables, Parameters);
            if (jacobian.IsEmpty || variables.Length == size)
            {
                jacobian.Clear();
                function(Parameters, values, jacobian);
                return;
            }

            everyColumn ??= new double[values.Length * size];
            Array.Clear(everyColumn);
            function(Parameters, values, everyColumn);
            for (int k = 0; k < variables.Length; k++)
            {
                everyColumn.AsSpan(variables[k] * values.Length, values.Length).CopyTo(jacobian[(k * values.Length)..]);
            }
        }
    }
}
