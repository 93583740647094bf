using FudanCcdc.Pipeline;

namespace FudanCcdc.Cli;

/// <summary>Progress as plain lines, for a log. Work that is soon over gets none.</summary>
internal sealed class ProgressLines(Action<string> say, TimeProvider clock)
{
    /// <summary>
    /// A line waits for both this time and this share of the work since the last, or else for the longer time.
    /// </summary>
    private static readonly TimeSpan ShortestWait = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);
    private const double LeastShare = 0.1;

    private readonly Lock turn = new();
    private readonly Dictionary<string, (long Began, long LastSaid, int Done)> tasks = [];

    public void Show(JobProgress step)
    {
        lock (turn)
        {
            long now = clock.GetTimestamp();
            if (step.Done == 0 || !tasks.TryGetValue(step.Message, out var task))
            {
                tasks[step.Message] = (now, now, step.Done);
                return;
            }

            TimeSpan waited = clock.GetElapsedTime(task.LastSaid, now);
            bool hasMoved = step.Done - task.Done >= LeastShare * step.Total;
            if (step.Done < step.Total && waited >= (hasMoved ? ShortestWait : LongestWait))
            {
                TimeSpan left = clock.GetElapsedTime(task.Began, now) * (step.Total - step.Done) / step.Done;
                say(
                    $"{step.Message}: {100L * step.Done / step.Total} %, about {Math.Ceiling(left.TotalSeconds)} s left."
                );
                tasks[step.Message] = (task.Began, now, step.Done);
            }
        }
    }
}
