namespace FudanCcdc.Pipeline.Support;

/// <summary>Where a job says what it is doing, and learns that it should stop. Any thread may call it.</summary>
internal sealed class RunLog(IProgress<JobProgress>? progress = null, CancellationToken cancellation = default)
{
    public static RunLog Silent { get; } = new();

    public void Note(string message) => progress?.Report(new JobProgress(ProgressKind.Note, message));

    public void Warn(string message) => progress?.Report(new JobProgress(ProgressKind.Warning, message));

    /// <summary>Maps on all cores, keeping the order, with one step of progress for each item.</summary>
    public TResult[] Map<T, TResult>(string task, IReadOnlyList<T> items, Func<T, TResult> map) =>
        Track(task, items.Count, advance => Cores.Map(items, item => Counted(map(item), advance)));

    /// <summary>The same one item at a time, for work that is itself parallel or must keep its order.</summary>
    public TResult[] InTurn<T, TResult>(string task, IReadOnlyList<T> items, Func<T, TResult> map) =>
        Track(task, items.Count, advance => items.Select(item => Counted(map(item), advance)).ToArray());

    public void StopIfCancelled() => cancellation.ThrowIfCancellationRequested();

    /// <summary>
    /// Runs long work, which calls its argument once for each of <paramref name="steps"/> steps. Each call is a point
    /// at which a cancelled job stops. The last report always has every step done, even if the work ended early.
    /// </summary>
    public T Track<T>(string task, int steps, Func<Action, T> work)
    {
        int done = 0;
        StopIfCancelled();
        Report(0);
        try
        {
            return work(Advance);
        }
        catch (AggregateException) when (cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellation);
        }
        finally
        {
            if (done < steps)
            {
                Report(steps);
            }
        }

        void Advance()
        {
            StopIfCancelled();
            Report(Math.Min(Interlocked.Increment(ref done), steps));
        }

        void Report(int finished) => progress?.Report(new JobProgress(ProgressKind.Step, task, finished, steps));
    }

    private static T Counted<T>(T result, Action advance)
    {
        advance();
        return result;
    }
}
