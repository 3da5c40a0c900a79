using Descent.Numerics;

namespace Descent.Strategies.Constraints.Verdict;

/// <summary>The Hessian of the Lagrangian times a direction, from the gradient a short step along it.</summary>
/// <param name="Product">The Hessian times the direction.</param>
/// <param name="Length">The step, as a share of the direction.</param>
/// <param name="IsQuadratic">Whether the values agree that the Lagrangian is a parabola over the step.</param>
internal sealed record CurvatureProbe(double[] Product, double Length, bool IsQuadratic)
{
    // Well above the square root of the gradients' error, as that error is only an estimate.
    private const double ExactLength = 1e-6;
    private const double DifferencedLength = 1e-4;

    // The trapezoid rule is exact for a parabola. For t³ it errs by 1/6 of the change of slope, and for t⁴ by 1/4.
    private const double LargestMisfit = 0.05;

    // A misfit may mean that the scale is far too large, as nothing tells that of a variable which has always been
    // zero.
    private const double Shortening = 1e-3;
    private const int MostShortenings = 4;

    // A shorter step than this share of x would be distorted by rounding.
    private const double ShortestStep = 1e-10;

    public static double UsualLength(ConstrainedProblem problem) =>
        problem.HasExactDerivatives ? ExactLength : Math.Max(DifferencedLength, Math.Sqrt(problem.GradientAccuracy));

    public static CurvatureProbe Measure(
        ConstrainedProblem problem,
        Iterate point,
        double[] multipliers,
        double[] direction)
    {
        double length = UsualLength(problem);
        CurvatureProbe? first = Over(length) ?? Over(-length);
        first ??= new CurvatureProbe(new double[problem.Size], length, IsQuadratic: false);
        double shortest = ShortestStep / Componentwise.LargestRatio(direction, Array.ConvertAll(point.X, Math.Abs));
        for (int count = 0; count < MostShortenings && !first.IsQuadratic && length * Shortening >= shortest; count++)
        {
            length *= Shortening;
            if (Over(length) is { IsQuadratic: true } shorter)
            {
                return shorter;
            }
        }

        return first;

        CurvatureProbe? Over(double share)
        {
            // What a bound cuts off the step ahead is added behind.
            Iterate ahead = point.Along(direction, share);
            double[] cutOff = [.. direction.Select(
                (part, j) => problem.IsOnBound(j, ahead.X[j]) ? share * part - (ahead.X[j] - point.X[j]) : 0)];
            bool isCut = Componentwise.LargestRatio(cutOff, problem.Scales.At(point.X)) > ExactLength * Math.Abs(share);
            Iterate behind = isCut ? point.Along(cutOff, -1) : point;
            return ahead.IsDifferentiable && behind.IsDifferentiable ? Between(behind, ahead, share) : null;
        }

        CurvatureProbe Between(Iterate behind, Iterate ahead, double share)
        {
            double[] step = behind.StepTo(ahead);
            double[] before = behind.LagrangianGradient(multipliers);
            double[] change = Componentwise.Sum(ahead.LagrangianGradient(multipliers), -1, before);
            double bend = Vectors.Dot(change, step);
            double rise = ahead.Lagrangian(multipliers) - behind.Lagrangian(multipliers);
            double misfit = Math.Abs(rise - Vectors.Dot(before, step) - bend / 2);

            double terms = ahead.Variation + Componentwise.AbsoluteDot(multipliers, problem.RowSizes(ahead));
            double accuracy = Rounding.UsualNoise + problem.GradientAccuracy * Math.Abs(share);
            double noise = 2 * problem.Noise.Level + accuracy * terms;
            bool isQuadratic = misfit <= LargestMisfit * Math.Abs(bend) + noise;
            return new CurvatureProbe(Componentwise.Times(1 / share, change), Math.Abs(share), isQuadratic);
        }
    }
}
