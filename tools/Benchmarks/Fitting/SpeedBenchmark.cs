using Descent.Fitting;
using Descent.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Benchmarks.Fitting;

/// <summary>
/// The time of a fit beside MINPACK and Math.NET, all from one start with exact derivatives. Descent's time includes
/// the standard errors, and is given for the formula (read beforehand) and for the compiled model that the peers get.
/// </summary>
internal sealed class SpeedBenchmark : IBenchmark
{
    private const int Million = 1_000_000;
    private const double Noise = 0.05;

    private static readonly int[] Sizes = [20, 100, 1000, 10_000, 100_000, Million];

    public string Name => "fit";

    public void Run(TextWriter output)
    {
        if (!Minpack.IsInstalled)
        {
            output.WriteLine("MINPACK is missing: install libcminpack-dev.");
            return;
        }

        output.WriteLine($"{"model",-12} {"rows",8} {"formula",11} {"C#",11} {"MINPACK",11} {"Math.NET",11}  ms");
        List<(int Rows, Measurement[] Times)> races = [];
        foreach (TimedModel model in TimedModel.All)
        {
            foreach (int rows in Sizes)
            {
                Measurement[] times = Race(model, rows);
                double least = times.Min(time => time.Outcome.Value);
                bool agree = times.All(time => time.Outcome.Converged && time.Outcome.Value <= least * (1 + 1e-6));
                string columns = string.Join(' ', times.Select(time => $"{1000 * time.Seconds,11:F4}"));
                output.WriteLine($"{model.Name,-12} {rows,8} {columns}{(agree ? "" : "  (not all at one minimum)")}");
                races.Add((rows, times));
            }
        }

        Summarise("20 to 100,000 rows", [.. races.Where(race => race.Rows < Million).Select(race => race.Times)]);
        Summarise("a million rows", [.. races.Where(race => race.Rows == Million).Select(race => race.Times)]);

        void Summarise(string title, Measurement[][] all)
        {
            double Speedup(int ours, int peer) => all.Select(t => t[peer].Seconds / t[ours].Seconds).GeometricMean();
            output.WriteLine($"{title}: the formula is {Speedup(0, 2):F2} times as fast as MINPACK and "
                + $"{Speedup(0, 3):F1} as Math.NET; the C# model {Speedup(1, 2):F2} and {Speedup(1, 3):F1}.");
        }
    }

    private static Measurement[] Race(TimedModel model, int rows)
    {
        var random = new SeededRandom(rows);
        double[] x = [.. Enumerable.Range(0, rows).Select(i => 10.0 * i / (rows - 1))];
        double[] y = [.. x.Select(place => model.Value(place, model.Truth) + Noise * random.NextNormal())];
        var data = new Dictionary<string, double[]> { ["x"] = x, ["y"] = y };
        var formula = FitModel.Parse(model.Formula, data.Keys);
        var settings = new FitSettings { Start = formula.Parameters.Zip(model.Start).ToDictionary() };
        return Timing.Race(
            () => OutcomeOf(Fitter.Fit(formula, data, settings)),
            () => OutcomeOf(Fitter.Fit(model.WithGradient, formula.Parameters, x, y, settings)),
            () => Minpack.Fit(model, x, y),
            () => FitWithMathNet(model, x, y));
    }

    private static Outcome OutcomeOf(FitResult fit) =>
        new(fit.Converged, fit.SumOfSquares, fit.Evaluations, fit.Iterations);

    private static Outcome FitWithMathNet(TimedModel model, double[] x, double[] y)
    {
        IObjectiveModel objective = ObjectiveFunction.NonlinearModel(
            Values, Jacobian, CreateVector.Dense(x), CreateVector.Dense(y));
        NonlinearMinimizationResult result = new LevenbergMarquardtMinimizer().FindMinimum(objective, model.Start);
        bool converged = result.ReasonForExit is not (ExitCondition.ExceedIterations or ExitCondition.InvalidValues);
        return new Outcome(converged, result.ModelInfoAtMinimum.Value, 0, result.Iterations);

        Vector<double> Values(Vector<double> parameters, Vector<double> _)
        {
            double[] p = parameters.ToArray();
            return CreateVector.Dense(Array.ConvertAll(x, place => model.Value(place, p)));
        }

        Matrix<double> Jacobian(Vector<double> parameters, Vector<double> _)
        {
            double[] p = parameters.ToArray();
            double[] gradient = new double[p.Length];
            double[] entries = new double[x.Length * p.Length];
            for (int i = 0; i < x.Length; i++)
            {
                model.WithGradient(x[i], p, gradient);
                for (int k = 0; k < p.Length; k++)
                {
                    entries[k * x.Length + i] = gradient[k];
                }
            }

            return CreateMatrix.Dense(x.Length, p.Length, entries);
        }
    }
}
