using Descent.Numerics;

namespace Descent.Methods.DerivativeFree;

/// <summary>
/// A method that does not average stalls in noise wherever its steps have become too short, so its end says little.
/// This takes the gradient and the Hessian by differences wide enough to stand clear of the noise. The point is a
/// minimum to within the noise if f clearly curves up in every direction, and Newton's step would gain nothing clear.
/// </summary>
internal static class WideNewtonTest
{
    // Each variable is moved until f has changed by so many deviations, from this share of its size.
    private const double Rise = 300;
    private const double FirstShare = 1e-7;

    // The least curvature that is believed, in deviations over a step and as a share of the largest.
    private const double LeastDeviations = 30;
    private const double LeastShare = 0.003;

    // The test takes 2 n² evaluations.
    private const int MostVariables = 30;

    public static bool ConfirmsMinimum(BlackBox box, Sample centre, NoiseLevel noise)
    {
        if (box.Free.Length > MostVariables)
        {
            return false;
        }

        double[] steps = new Walls(box, centre, Rise * noise.Deviation, FirstShare).Distances();
        int[] moving = [.. box.Free.Where(i => steps[i] > 0 && !IsOnBound(box, centre, i))];
        var slopes = new Slopes(box, centre, steps, noise.Deviation);
        bool areBoundsActive = box.Free.All(i => !IsOnBound(box, centre, i) || slopes.Gradient[i] == 0);
        bool hasRoom = moving.All(i =>
            box.IsInside(i, centre.X[i] - steps[i]) && box.IsInside(i, centre.X[i] + steps[i]));
        if (!areBoundsActive || !hasRoom)
        {
            return false;
        }

        // In these coordinates each step is 1.
        double[] gradient = [.. moving.Select(i => slopes.Gradient[i] * steps[i])];
        double[][] hessian = SquareMatrices.Zero(moving.Length, moving.Length);
        foreach ((int row, int i) in moving.Index())
        {
            hessian[row][row] = slopes.Curvatures[i] * steps[i] * steps[i];
            foreach ((int column, int j) in moving[..row].Index())
            {
                hessian[row][column] = MixedDifference(box, centre.X, steps, i, j);
                hessian[column][row] = hessian[row][column];
            }
        }

        (double Value, double[] Vector)[] axes = SymmetricEigen.Decompose(hessian);
        double least = Math.Max(LeastDeviations * noise.Deviation, LeastShare * axes.LastOrDefault().Value);
        double gain = axes.Sum(axis => Math.Pow(Vectors.Dot(axis.Vector, gradient) / Math.Sqrt(2 * axis.Value), 2));
        return axes.All(axis => axis.Value > least) && gain <= noise.Clear;
    }

    private static bool IsOnBound(BlackBox box, Sample point, int i) =>
        point.X[i] == box.Bounds.Lower(i) || point.X[i] == box.Bounds.Upper(i);

    private static double MixedDifference(BlackBox box, double[] x, double[] steps, int i, int j)
    {
        int[] sides = [1, -1];
        Sample[] corners =
            box.Sample(from a in sides from b in sides select x.Along(i, a * steps[i]).Along(j, b * steps[j]));
        return (corners[0].Value - corners[1].Value - (corners[2].Value - corners[3].Value)) / 4;
    }
}
