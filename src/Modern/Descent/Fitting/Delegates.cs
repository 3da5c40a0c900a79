namespace Descent.Fitting;

/// <summary>Returns a model's value at x.</summary>
public delegate double CurveFunction(double x, ReadOnlySpan<double> parameters);

/// <summary>Returns a model's value at x, and writes its derivative by every parameter.</summary>
public delegate double CurveAndGradientFunction(double x, ReadOnlySpan<double> parameters, Span<double> gradient);

/// <summary>Returns a model's value for one row of several predictors.</summary>
public delegate double SurfaceFunction(ReadOnlySpan<double> predictors, ReadOnlySpan<double> parameters);

/// <summary>Writes every residual.</summary>
public delegate void ResidualsFunction(ReadOnlySpan<double> parameters, Span<double> residuals);

/// <summary>
/// Writes every residual and, unless that span is empty, their Jacobian: ∂rᵢ/∂pⱼ at [j·m + i] for m residuals. The
/// Jacobian comes filled with zeros.
/// </summary>
public delegate void ResidualsAndJacobianFunction(
    ReadOnlySpan<double> parameters,
    Span<double> residuals,
    Span<double> jacobian);
