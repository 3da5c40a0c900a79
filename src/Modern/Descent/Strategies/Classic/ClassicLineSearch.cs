namespace Descent.Classic;

/// <summary>
/// The old search: no test of sufficient decrease, no safeguards, and a stale value when it runs out of trials.
/// Each comparison is written the way round that treats NaN as the old program does.
/// </summary>
internal sealed record ClassicLineSearch(OldSettings Old) : LineSearch
{
    private const double Negligible = 1e-19;
    private const double GoldenWidth = 1e-8;
    private const int RescueAtSection = 20;

    public override LineSearchResult Search(Line line)
    {
        var state = new State { Value = line.Origin.Value, Decrease = line.PreviousDecrease };
        FindBracket(line, ref state);
        if (Old.Search != OldSearch.GoldenSection && state.Trials < Old.SearchLimit)
        {
            SectionByInterpolation(line, ref state);
        }
        else
        {
            SectionByRatio(line, ref state);
        }

        return LineSearchResult.Take(state.Step) with { ReportedValue = state.Value, ReportedDecrease = state.Decrease, AsksForRestart = state.Restart };
    }

    private bool IsFlat(Line line, LinePoint point) => Math.Abs(point.Slope) <= -Old.Sigma * line.Origin.Slope;

    private void FindBracket(Line line, ref State state)
    {
        LinePoint origin = line.Origin;
        double expected = line.PreviousDecrease == 0 || origin.Slope == 0 ? origin.Value * 0.0001 : line.PreviousDecrease;
        double before = 0, step = -2 * expected / origin.Slope;
        while (state.Trials <= Old.SearchLimit)
        {
            state.Trials++;
            LinePoint point = line.Evaluate(step);
            bool rose = point.Value >= origin.Value;
            if (!rose && IsFlat(line, point))
            {
                state.Accept(point);
                state.A = step;
                return;
            }

            if (rose || point.Slope >= 0)
            {
                (state.A, state.B) = (before, step);
                return;
            }

            (before, step) = (step, step + Old.Tau1 * (step - before));
        }
    }

    private void SectionByInterpolation(Line line, ref State state)
    {
        LinePoint cut = default;
        for (int section = 1; !state.Accepted && state.Trials < Old.SearchLimit; section++, state.Trials++)
        {
            LinePoint a = line.Evaluate(state.A), b = line.Evaluate(state.B);
            if (section == RescueAtSection)
            {
                // The near end moves, but keeps the value and slope of where it was.
                state.Restart = cut.Value > a.Value;
                state.A = state.Restart ? 0 : cut.Step;
                a = a with { Step = state.A };
            }

            double? step = Old.Search == OldSearch.Cubic ? Cubic(a, b) : Quadratic(a, b);
            state.Decrease = step is null ? 0 : state.Decrease;
            cut = line.Evaluate(step ?? cut.Step);
            state.Step = cut.Step;
            bool rose = cut.Value >= a.Value;
            if (!rose && IsFlat(line, cut))
            {
                state.Accept(cut);
            }

            (state.A, state.B) = rose || cut.Slope > 0 ? (state.A, cut.Step) : (cut.Step, state.B);
        }
    }

    private static double? Quadratic(LinePoint a, LinePoint b)
    {
        double denominator = (b.Step - a.Step) * a.Slope + a.Value - b.Value;
        return Math.Abs(denominator) < Negligible
            ? null
            : 0.5 * (2 * a.Step * (a.Value - b.Value) + a.Slope * (b.Step * b.Step - a.Step * a.Step)) / denominator;
    }

    private static double Cubic(LinePoint a, LinePoint b)
    {
        double width = b.Step - a.Step;
        double z = 3 * ((a.Value - b.Value) / width) + a.Slope + b.Slope, w = Math.Sqrt(z * z - a.Slope * b.Slope);
        return Math.Abs(width) < Negligible ? a.Step : b.Step - (b.Slope + w - z) / (b.Slope - a.Slope + 2 * w) * width;
    }

    private void SectionByRatio(Line line, ref State state)
    {
        double a = state.A, b = state.B, c = Old.GoldenRatio;

        // x86 turns a count that no int can hold into the most negative one.
        double count = Math.Log(GoldenWidth / Math.Abs(b - a)) / Math.Log(c);
        int lastCut = Math.Abs(count) < int.MaxValue ? (int)count : -1;
        (double Step, double Value) near = Probe(1 - c), far = Probe(c);
        for (int cut = 0; cut <= lastCut; cut++)
        {
            if (near.Value < far.Value)
            {
                (b, far) = (far.Step, near);
                near = Probe(1 - c);
            }
            else
            {
                (a, near) = (near.Step, far);
                far = Probe(c);
            }
        }

        state.Accept(line.Evaluate(a));

        (double, double) Probe(double share) => (a + share * (b - a), line.Value(a + share * (b - a)));
    }

    private struct State
    {
        public double A;
        public double B;
        public double Step;
        public double Value;
        public double Decrease;
        public long Trials;
        public bool Accepted;
        public bool Restart;

        public void Accept(LinePoint point) => (Step, Decrease, Value, Accepted) = (point.Step, Value - point.Value, point.Value, true);
    }
}
