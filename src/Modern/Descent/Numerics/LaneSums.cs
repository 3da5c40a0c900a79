using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Descent.Numerics;

/// <summary>
/// A sum in each lane, with the same bits whether the terms come as <see cref="WideLanes{T}"/> or, in fours, as
/// <see cref="QuarterLanes{T}"/>. The compiler drops the fields of the form that is not used.
/// </summary>
internal struct LaneSums
{
    private WideLanes<double> wide;

    // The quarter whose turn it is, and those that follow.
    private Vector128<double> first;
    private Vector128<double> second;
    private Vector128<double> third;
    private Vector128<double> fourth;

    [MethodImpl(Lanes.Inline)]
    public void Add<TLanes>(TLanes terms)
        where TLanes : struct, ILanes<TLanes, double>
    {
        if (typeof(TLanes) == typeof(WideLanes<double>))
        {
            wide += (WideLanes<double>)(object)terms;
            return;
        }

        Vector128<double> sum = first + terms.Fold();
        first = second;
        second = third;
        third = fourth;
        fourth = sum;
    }

    /// <summary>The sum of the lanes, for terms that have come in this form.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly double Total<TLanes>() =>
        Lanes.Sum(typeof(TLanes) == typeof(WideLanes<double>) ? wide.Fold() : (first + third) + (second + fourth));
}
