namespace Descent.Numerics;

/// <summary>
/// Runs half 0 of a job here and offers half 1 to the thread pool, allocating nothing. Whichever thread comes first does half 1,
/// so a busy pool costs no time and the result never depends on the number of threads.
/// </summary>
internal sealed class TwoHalves(Action<int> runHalf, bool worthSharing) : IThreadPoolWorkItem
{
    private const int Done = 0, Offered = 1, Claimed = 2;

    private int second;

    public void Run()
    {
        if (!worthSharing || Environment.ProcessorCount == 1)
        {
            runHalf(0);
            runHalf(1);
            return;
        }

        Volatile.Write(ref second, Offered);
        ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        runHalf(0);
        Execute();
        SpinWait waiting = default;
        while (Volatile.Read(ref second) != Done)
        {
            waiting.SpinOnce(sleep1Threshold: -1);
        }
    }

    public void Execute()
    {
        if (Interlocked.CompareExchange(ref second, Claimed, Offered) == Offered)
        {
            runHalf(1);
            Volatile.Write(ref second, Done);
        }
    }
}
