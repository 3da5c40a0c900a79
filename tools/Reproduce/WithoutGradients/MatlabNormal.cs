namespace Reproduce.WithoutGradients;

/// <summary>MATLAB 5's randn from its start-up state: a ziggurat of 64 layers.</summary>
internal sealed class MatlabNormal
{
    private const double TailStart = 2.776994;
    private const double CapWidth = 0.4878992;

    private static readonly double[] Edges = ComputeEdges();

    private uint congruential = 362436069;
    private uint shifted = 521288629;

    public static IEnumerable<double> Draws()
    {
        var generator = new MatlabNormal();
        while (true)
        {
            yield return generator.Next();
        }
    }

    private static double Bell(double t) => Math.Exp(-t * t / 2);

    private static double[] ComputeEdges()
    {
        // The widest edge solves t · Bell(t) = 3 · area, which this iteration contracts to.
        double area = Math.Sqrt(Math.PI / 2) / 64;
        double edge = 3;
        for (int i = 0; i < 50; i++)
        {
            edge = Math.Sqrt(-2 * Math.Log(3 * area / edge));
        }

        double[] edges = new double[65];
        Array.Fill(edges, 2.7769942);
        for (int k = 60; k >= 0; k--)
        {
            edge = Math.Sqrt(-2 * Math.Log(Bell(edge) + area / edge));
            edges[k] = Math.Round(edge, 7);
        }

        return edges;
    }

    private double Next()
    {
        int word = NextWord();
        double inner = Edges[word & 63];
        double outer = Edges[(word & 63) + 1];
        double r = word / 2147483648.0 * outer;
        if (Math.Abs(r) <= inner)
        {
            return r;
        }

        double s = (Math.Abs(r) - inner) / (outer - inner);
        double y = NextUnit();
        double cap = Math.CopySign(CapWidth - CapWidth * s, r);

        // Two straight lines settle most draws before the curves are computed.
        if (s + y <= 0.9689279)
        {
            return r;
        }

        if (s + y > 1.301198 || y > 12.67706 - 12.37586 * Bell(cap))
        {
            return cap;
        }

        return Bell(outer) + 0.01958303 * y / outer <= Bell(r) ? r : Math.CopySign(NextTail(), r);
    }

    private double NextTail()
    {
        double excess;
        do
        {
            excess = Math.Log(NextUnit()) / TailStart;
        }
        while (-2 * Math.Log(NextUnit()) <= excess * excess);
        return TailStart - excess;
    }

    private int NextWord()
    {
        congruential = unchecked(69069 * congruential + 1234567);
        shifted = MatlabUniform.Scramble(shifted);
        return unchecked((int)(congruential + shifted));
    }

    private double NextUnit() => 0.5 + NextWord() / 4294967296.0;
}
