namespace Descent;

/// <summary>Writes the product of a matrix with a vector.</summary>
public delegate void MatrixProduct(ReadOnlySpan<double> vector, Span<double> product);
