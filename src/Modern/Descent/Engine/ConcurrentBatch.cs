namespace Descent.Engine;

/// <summary>Keeps several values of a batch under way, and hands them out in their order.</summary>
internal sealed class ConcurrentBatch(
    IConcurrentValues objective,
    PointWriter points,
    int count,
    int size,
    int jobs,
    Budget budget) : IDisposable
{
    private readonly CancellationTokenSource abandon =
        CancellationTokenSource.CreateLinkedTokenSource(budget.Cancellation);

    private readonly Queue<(double[] X, Task<double> Value)> waiting = new();
    private readonly List<Task> running = [];
    private int begun;

    public (double[] X, double Value) Next()
    {
        while (waiting.Count == 0 || !waiting.Peek().Value.IsCompleted)
        {
            running.RemoveAll(task => task.IsCompleted);
            while (running.Count < jobs && begun < count)
            {
                Begin();
            }

            Task.WaitAny([.. running]);
        }

        (double[] x, Task<double> value) = waiting.Dequeue();
        return (x, value.GetAwaiter().GetResult());
    }

    /// <summary>
    /// Ends what is still under way, so that nothing outlives the run. Its values and errors no longer count.
    /// </summary>
    public void Dispose()
    {
        if (running.Exists(task => !task.IsCompleted))
        {
            abandon.Cancel();
        }

        Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        abandon.Dispose();
    }

    private void Begin()
    {
        double[] x = new double[size];
        points(begun++, x);
        Task<double> value = objective.BeginValue([.. x], abandon.Token);
        waiting.Enqueue((x, value));
        running.Add(value);
    }
}
