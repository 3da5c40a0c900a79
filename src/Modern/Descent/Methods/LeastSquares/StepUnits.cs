namespace Descent.Methods.LeastSquares;

/// <summary>How the trust region measures a step.</summary>
internal enum StepMeasure
{
    /// <summary>By the greatest effect that each variable has had on the residuals: Marquardt's scaling.</summary>
    Effect,

    /// <summary>Against each variable's present size, so that none jumps past zero onto a pole or a plateau.</summary>
    Relative,

    /// <summary>The same in shorter steps, which keep to the start's own valley.</summary>
    Cautious,
}

/// <summary>The change in each variable that counts as a step of length 1.</summary>
internal sealed class StepUnits(int size)
{
    // Moré's factor: the first step is in effect the Gauss-Newton step.
    private const double FirstEffectRadius = 100;

    // The first relative step at most halves a variable.
    private const double FirstRelativeRadius = 0.5;

    // A cautious first step changes a variable by a tenth, and no later one more than halves it.
    private const double FirstCautiousRadius = 0.1;
    private const double LargestCautiousRadius = 0.5;

    // A variable counts as no smaller than this share of its typical size, which lets it pass through zero.
    private const double SmallestShare = 1e-2;

    private readonly double[] units = new double[size];
    private readonly double[] greatestEffects = new double[size];
    private readonly double[] startSizes = new double[size];
    private StepMeasure measure;

    public ReadOnlySpan<double> Units => units;

    public double LargestRadius => measure == StepMeasure.Cautious ? LargestCautiousRadius : double.PositiveInfinity;

    /// <summary>Forgets all earlier points, and returns the radius to begin with.</summary>
    public double Reset(LinearModel model, StepMeasure chosen)
    {
        measure = chosen;
        for (int j = 0; j < size; j++)
        {
            greatestEffects[j] = 0;
            startSizes[j] = Math.Abs(model.X[j]);
        }

        Update(model);
        return measure switch
        {
            StepMeasure.Effect => FirstEffectRadius * Influence(model),
            StepMeasure.Relative => FirstRelativeRadius,
            _ => FirstCautiousRadius,
        };
    }

    public void Update(LinearModel model)
    {
        double influence = Influence(model);
        for (int j = 0; j < size; j++)
        {
            greatestEffects[j] = Math.Max(greatestEffects[j], model.ColumnNorms[j]);
            double unit = measure == StepMeasure.Effect ? 1 / greatestEffects[j] : RelativeUnit(model, j, influence);
            units[j] = double.IsNormal(unit) ? unit : 1;
        }
    }

    /// <summary>The most that the residuals would change by doubling one variable, or by vanishing.</summary>
    private double Influence(LinearModel model)
    {
        double influence = model.Norm;
        for (int j = 0; j < size; j++)
        {
            influence = Math.Max(influence, Math.Abs(model.X[j]) * model.ColumnNorms[j]);
        }

        return influence;
    }

    private double RelativeUnit(LinearModel model, int j, double influence)
    {
        // The change in this variable that would matter as much as doubling the most influential one.
        double reach = influence / greatestEffects[j];
        double floor = startSizes[j] > 0 ? SmallestShare * Math.Min(reach, startSizes[j]) : reach;
        return Math.Max(Math.Abs(model.X[j]), floor);
    }
}
