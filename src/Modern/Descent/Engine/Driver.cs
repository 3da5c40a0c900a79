namespace Descent.Engine;

/// <summary>The one loop that runs every method.</summary>
internal static class Driver
{
    public static Result Solve(Run run, Action<Progress>? observer)
    {
        Stepper stepper = run.Settings.Method.CreateStepper(run);
        Stop stop;
        try
        {
            stop = stepper.Review(Iterate(run, stepper, observer));
        }
        catch (RunStoppedException stopped)
        {
            stop = stopped.Stop;
        }

        Estimate answer = stepper.Conclude(stop.Reason);
        var result = new Result
        {
            Status = stop.Reason,
            Message = stop.Message,
            X = answer.X.ToArray(),
            Value = run.Sign * answer.Value,
            GradientNorm = answer.GradientNorm,
            Iterations = run.Iterations,
            Evaluations = run.Evaluations,
            Elapsed = run.Budget.Elapsed,
            Interval = stepper.Interval,
            Weights = stepper.Weights,
        };
        run.Workspace.ReturnAll();
        return result;
    }

    private static Stop Iterate(Run run, Stepper stepper, Action<Progress>? observer)
    {
        Stop? stop = stepper.Begin();
        while (true)
        {
            observer?.Invoke(Describe(run, stepper));
            stop ??= stepper.Test() ?? run.Budget.BeforeIteration(run.Iterations) ?? stepper.Step();
            if (stop is not null)
            {
                return stop;
            }

            run.Iterations++;
        }
    }

    private static Progress Describe(Run run, Stepper stepper)
    {
        Estimate current = stepper.Current;
        return new Progress
        {
            Iteration = run.Iterations,
            X = current.X,
            Value = run.Sign * current.Value,
            GradientNorm = current.GradientNorm,
            Evaluations = run.Evaluations,
            Elapsed = run.Budget.Elapsed,
            Interval = stepper.Interval,
        };
    }
}
