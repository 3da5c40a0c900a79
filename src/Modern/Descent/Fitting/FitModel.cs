using Descent.Fitting.Curves;
using Descent.Formulas;
using Descent.Formulas.Models;

namespace Descent.Fitting;

/// <summary>A formula such as <c>count = a*exp(-k*t) + c</c>, read once for any number of fits and threads.</summary>
public sealed class FitModel
{
    private FitModel(DataModel model) => Curve = new FormulaCurve(model);

    /// <summary>The names that were taken as data.</summary>
    public IReadOnlyList<string> Columns => Curve.Model.Columns;

    /// <summary>The other names, in the order of bounds and results.</summary>
    public IReadOnlyList<string> Parameters => Curve.Parameters;

    /// <summary>The columns on the right side, in the order that <see cref="FitResult.Predict"/> takes them.</summary>
    public IReadOnlyList<string> Predictors => field ??= [.. Curve.PredictorColumns.Select(k => Columns[k])];

    internal FormulaCurve Curve { get; }

    /// <summary>Reads a model. A name that is among the columns is data, and any other is a parameter.</summary>
    /// <exception cref="FormulaException">The text is not a model.</exception>
    /// <exception cref="ArgumentException">It has no measured side.</exception>
    public static FitModel Parse(string text, IEnumerable<string> columns)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Parse(text, columns.ToHashSet().Contains);
    }

    internal static FitModel Parse(string text, Func<string, bool> isColumn) => new(DataModel.Parse(text, isColumn));
}
