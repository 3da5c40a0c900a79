using System.Runtime.InteropServices;
using Descent;

namespace Benchmarks.Peers;

/// <summary>One run of an algorithm of Johnson's NLopt (Debian's libnlopt-dev).</summary>
/// <param name="Algorithm">NLopt's name without its prefix, such as LN_BOBYQA or LD_SLSQP.</param>
internal sealed unsafe partial record Nlopt(string Algorithm)
{
    private const string Library = "libnlopt.so";

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    public int MaxEvaluations { get; init; } = 100_000;

    /// <summary>The run ends when a step changes every variable by less than this share of it.</summary>
    public double StepTolerance { get; init; } = 1e-14;

    /// <summary>The first step of a derivative-free algorithm in each variable; NLopt's own choice if unset.</summary>
    public double[]? FirstSteps { get; init; }

    public Bounds? Bounds { get; init; }

    /// <summary>Functions that must not be positive.</summary>
    public IReadOnlyList<IObjective> Inequalities { get; init; } = [];

    /// <summary>Functions that must be zero.</summary>
    public IReadOnlyList<IObjective> Equalities { get; init; } = [];

    public double ConstraintTolerance { get; init; } = 1e-8;

    public NloptOutcome Minimize(IObjective objective, double[] start)
    {
        int algorithm = FindAlgorithm(Algorithm);
        if (algorithm < 0)
        {
            throw new InvalidOperationException($"NLopt has no algorithm {Algorithm}.");
        }

        nint optimizer = Create(algorithm, (uint)start.Length);
        List<GCHandle<CountedFunction>> handles = [];
        try
        {
            Check(SetObjective(optimizer, &Evaluate, Pin(objective)));
            foreach (IObjective inequality in Inequalities)
            {
                Check(AddInequality(optimizer, &Evaluate, Pin(inequality), ConstraintTolerance));
            }

            foreach (IObjective equality in Equalities)
            {
                Check(AddEquality(optimizer, &Evaluate, Pin(equality), ConstraintTolerance));
            }

            double[] x = [.. start];
            Configure(optimizer, x);
            int status = Optimize(optimizer, x, out double value);
            return new NloptOutcome(status, x, value, handles[0].Target.Calls);
        }
        finally
        {
            Destroy(optimizer);
            handles.ForEach(handle => handle.Dispose());
        }

        nint Pin(IObjective function)
        {
            handles.Add(new GCHandle<CountedFunction>(new CountedFunction(function)));
            return GCHandle<CountedFunction>.ToIntPtr(handles[^1]);
        }
    }

    /// <summary>Sets the limits, and moves the start inside the bounds, as NLopt refuses one outside them.</summary>
    private void Configure(nint optimizer, double[] start)
    {
        SetSeed(new CULong(0));
        Check(SetMaxEvaluations(optimizer, MaxEvaluations));
        Check(SetStepTolerance(optimizer, StepTolerance));
        if (Bounds is not null)
        {
            Bounds.Project(start);
            Check(SetLowerBounds(optimizer, [.. Enumerable.Range(0, start.Length).Select(Bounds.Lower)]));
            Check(SetUpperBounds(optimizer, [.. Enumerable.Range(0, start.Length).Select(Bounds.Upper)]));
        }

        if (FirstSteps is not null)
        {
            Check(SetFirstSteps(optimizer, FirstSteps));
        }
    }

    private void Check(int status)
    {
        if (status < 0)
        {
            throw new InvalidOperationException($"NLopt refused a setting for {Algorithm}, with status {status}.");
        }
    }

    [UnmanagedCallersOnly]
    private static double Evaluate(uint size, double* x, double* gradient, nint data)
    {
        CountedFunction counted = GCHandle<CountedFunction>.FromIntPtr(data).Target;
        counted.Calls++;
        var point = new ReadOnlySpan<double>(x, (int)size);
        if (gradient is null)
        {
            return counted.Function.Value(point);
        }

        return counted.Function.Evaluate(point, new Span<double>(gradient, (int)size));
    }

    [LibraryImport(Library, EntryPoint = "nlopt_algorithm_from_string", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int FindAlgorithm(string name);

    [LibraryImport(Library, EntryPoint = "nlopt_create")]
    private static partial nint Create(int algorithm, uint size);

    [LibraryImport(Library, EntryPoint = "nlopt_destroy")]
    private static partial void Destroy(nint optimizer);

    [LibraryImport(Library, EntryPoint = "nlopt_srand")]
    private static partial void SetSeed(CULong seed);

    [LibraryImport(Library, EntryPoint = "nlopt_set_min_objective")]
    private static partial int SetObjective(
        nint optimizer,
        delegate* unmanaged<uint, double*, double*, nint, double> function,
        nint data);

    [LibraryImport(Library, EntryPoint = "nlopt_add_inequality_constraint")]
    private static partial int AddInequality(
        nint optimizer,
        delegate* unmanaged<uint, double*, double*, nint, double> function,
        nint data,
        double tolerance);

    [LibraryImport(Library, EntryPoint = "nlopt_add_equality_constraint")]
    private static partial int AddEquality(
        nint optimizer,
        delegate* unmanaged<uint, double*, double*, nint, double> function,
        nint data,
        double tolerance);

    [LibraryImport(Library, EntryPoint = "nlopt_set_lower_bounds")]
    private static partial int SetLowerBounds(nint optimizer, ReadOnlySpan<double> bounds);

    [LibraryImport(Library, EntryPoint = "nlopt_set_upper_bounds")]
    private static partial int SetUpperBounds(nint optimizer, ReadOnlySpan<double> bounds);

    [LibraryImport(Library, EntryPoint = "nlopt_set_initial_step")]
    private static partial int SetFirstSteps(nint optimizer, ReadOnlySpan<double> steps);

    [LibraryImport(Library, EntryPoint = "nlopt_set_maxeval")]
    private static partial int SetMaxEvaluations(nint optimizer, int count);

    [LibraryImport(Library, EntryPoint = "nlopt_set_xtol_rel")]
    private static partial int SetStepTolerance(nint optimizer, double tolerance);

    [LibraryImport(Library, EntryPoint = "nlopt_optimize")]
    private static partial int Optimize(nint optimizer, Span<double> x, out double value);

    private sealed class CountedFunction(IObjective function)
    {
        public IObjective Function => function;

        public long Calls { get; set; }
    }
}

/// <summary>How a run of NLopt ended. The evaluations are those of the objective.</summary>
internal sealed record NloptOutcome(int Status, double[] X, double Value, long Evaluations)
{
    /// <summary>Whether NLopt reported success or a tolerance met, rather than a limit or a failure.</summary>
    public bool ClaimsSuccess => Status is >= 1 and <= 4;
}
