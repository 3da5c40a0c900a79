using Descent.Engine;

namespace Descent.Intervals;

/// <summary>A search that keeps one of its two probes after each cut, and so pays one evaluation for the next.</summary>
internal abstract class SectionStepper(Run run, Interval whole, double width) : IntervalStepper(run, whole, width)
{
    private Sample? left, right;

    protected Sample? Survivor => left ?? right;

    /// <summary>Cuts with probes at this share of the interval from each end.</summary>
    protected bool CutAt(double share) => Cut(left, left?.X ?? Lower + share * (Upper - Lower), right, right?.X ?? Upper - share * (Upper - Lower));

    protected bool Cut(Sample? knownLeft, double leftX, Sample? knownRight, double rightX)
    {
        if (!AreInside(leftX, rightX))
        {
            return false;
        }

        Sample first = knownLeft ?? Evaluate(leftX), second = knownRight ?? Evaluate(rightX);
        if (first.Height > second.Height)
        {
            (Lower, left, right) = (leftX, second, null);
        }
        else
        {
            (Upper, left, right) = (rightX, null, first);
        }

        return true;
    }
}
