using System.Numerics.Tensors;
using Descent.Numerics;

namespace Descent.Judgement;

/// <summary>
/// The curvature of f in each variable, from a few random probes that move all of them at once: |Δgᵢ / Δxᵢ|, which is
/// exact if f is separable. Probes are resized until every variable has a like effect on f. This is the matrix-free
/// equilibration of A. Bradley and W. Murray, "Matrix-free approximate equilibration", 2011.
/// </summary>
internal sealed class DiagonalCurvature(Neighbourhood around, SeededRandom random)
{
    private const int MostProbes = 6;

    // A variable whose effect on f is this far from the mean effect is brought within that factor of it.
    private const double Unbalanced = 3e4;
    private const double Balanced = 100;

    // A probe stays between this share of the usual one and that share of its variable's size.
    private const double ShortestProbe = 1e-3;
    private const double LongestShare = 1e-2;

    // Coupling disturbs the estimates by about this factor, so smaller differences between variables are ignored.
    private const double CouplingError = 300;

    // Where the diagonal rules, Δgᵢ has the sign of Δxᵢ. If all but this share do, or all but one pair among more
    // than a few variables, the estimates are taken as they are.
    private const double CoupledShare = 0.04;
    private const int FewVariables = 8;

    private readonly ArraySegment<double> lengths = around.Run.Workspace.Borrow(around.Run.Size);
    private readonly ArraySegment<double> curvatures = around.Run.Workspace.Borrow(around.Run.Size);
    private readonly ArraySegment<double> step = around.Run.Workspace.Borrow(around.Run.Size);
    private readonly ArraySegment<double> change = around.Run.Workspace.Borrow(around.Run.Size);
    private bool isDiagonallyDominant;

    public ReadOnlySpan<double> Curvatures => curvatures;

    /// <summary>The latest probe's step.</summary>
    public ReadOnlySpan<double> Step => step;

    /// <summary>Whether some variable needed a longer probe than the others to have an effect.</summary>
    public bool HasLengthenedProbes { get; private set; }

    private int Size => lengths.Count;

    /// <summary>Returns false if no probe stayed inside f's domain.</summary>
    /// <param name="keepsSymmetry">Whether variables with the same value are to be moved alike.</param>
    public bool Measure(bool keepsSymmetry)
    {
        HasLengthenedProbes = false;
        Vectors.Scale(around.ProbeShare, around.Sizes(), lengths);
        bool isMeasured = false;
        for (int probes = 0; probes < MostProbes; probes++)
        {
            ChooseStep(keepsSymmetry);
            if (!around.Differentiate(step, change))
            {
                Vectors.Scale(ShortestProbe, lengths, lengths);
                continue;
            }

            around.HoldPressedVariables();
            Learn();
            isMeasured = true;
            if (!Rebalance())
            {
                break;
            }
        }

        return isMeasured;
    }

    /// <summary>
    /// Writes the inverse curvatures as far as they can be believed, a preconditioner for the variables.
    /// </summary>
    public void WriteScale(Span<double> scale)
    {
        double mean = GeometricMean(curvatures, default);
        double error = isDiagonallyDominant ? 1 : CouplingError;
        ReadOnlySpan<double> measured = curvatures;
        for (int i = 0; i < scale.Length; i++)
        {
            double curvature = double.IsNormal(measured[i]) ? measured[i] : mean;
            scale[i] = double.MinNative(double.MaxNative(mean, curvature * (1 / error)), curvature * error);
        }

        TensorPrimitives.Divide(1, scale, scale);
    }

    private void ChooseStep(bool keepsSymmetry)
    {
        Span<double> moves = step;
        ReadOnlySpan<double> x = around.Centre.X;
        ReadOnlySpan<double> probeLengths = lengths;
        double salt = random.NextDouble();
        for (int i = 0; i < moves.Length; i++)
        {
            // From a half to one in size, so that terms do not cancel exactly and none is lost.
            double draw = keepsSymmetry ? SeededRandom.Hash((float)(x[i] * salt)) : random.NextDouble();
            moves[i] = probeLengths[i] * SeededRandom.AwayFromZero(draw);
        }

        Bounds bounds = around.Run.Bounds;
        for (int i = 0; around.Run.IsBounded && i < moves.Length; i++)
        {
            bool isCut = bounds.Clamp(i, x[i] + moves[i]) != x[i] + moves[i];
            if (isCut)
            {
                moves[i] = Math.CopySign(moves[i], (bounds.Upper(i) - x[i]) - (x[i] - bounds.Lower(i)));
            }
        }

        around.ClearHeld(moves);
    }

    private void Learn()
    {
        Span<double> learnt = curvatures;
        ReadOnlySpan<double> moves = step;
        TensorPrimitives.Divide(change, moves, learnt);
        around.ClearHeld(learnt);
        int negatives = 0;
        for (int i = 0; i < learnt.Length; i++)
        {
            double ratio = moves[i] == 0 ? 0 : learnt[i];
            negatives += ratio < 0 ? 1 : 0;
            learnt[i] = Math.Abs(ratio);
        }

        around.Yardstick.NoteCurvatures(learnt, around.Centre.Value);
        isDiagonallyDominant = negatives <= Math.Max(CoupledShare * Size, Size > FewVariables ? 2 : 0);
    }

    /// <summary>Resizes the probes that are out of balance, and returns whether any changed much.</summary>
    private bool Rebalance()
    {
        double meanEffect = GeometricMean(curvatures, lengths);
        Span<double> probeLengths = lengths;
        ReadOnlySpan<double> learnt = curvatures;
        ReadOnlySpan<double> sizes = around.Sizes();
        bool hasChanged = false;
        for (int i = 0; i < probeLengths.Length; i++)
        {
            double length = probeLengths[i];
            double usual = around.ProbeShare * sizes[i];
            double imbalance = learnt[i] * length * length / meanEffect;
            double wanted = imbalance switch
            {
                < 1 / Unbalanced => length / Math.Sqrt(imbalance * Balanced),
                > Unbalanced => Math.Max(length / Math.Sqrt(imbalance / Balanced), ShortestProbe * usual),
                _ => length,
            };

            // A variable may have turned out to be far smaller than was thought.
            bool isTooLong = length > Balanced * usual && imbalance >= Balanced;
            wanted = Math.Min(wanted, isTooLong ? usual : LongestShare * sizes[i]);

            if ((wanted > 3 * length || 3 * wanted < length) && !around.IsHeld(i))
            {
                HasLengthenedProbes |= wanted > length;
                probeLengths[i] = wanted;
                hasChanged = true;
            }
        }

        return hasChanged;
    }

    /// <summary>
    /// The geometric mean of the positive values cᵢ, or cᵢ tᵢ² if lengths are given, within a factor of 2.
    /// </summary>
    private static double GeometricMean(ReadOnlySpan<double> values, ReadOnlySpan<double> lengths)
    {
        long exponents = 0;
        int count = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double value = lengths.IsEmpty ? values[i] : values[i] * lengths[i] * lengths[i];
            if (double.IsNormal(value))
            {
                exponents += Math.ILogB(value);
                count++;
            }
        }

        return count == 0 ? 1 : Math.Pow(2, (double)exponents / count + 0.5);
    }
}
