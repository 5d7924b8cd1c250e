namespace LpService.Solver.Search;

/// <summary>
/// Joins the caller's token and the time limit into one token, and tells afterwards which of them fired. Its clock runs only between
/// <see cref="Resume"/> and <see cref="Pause"/>.
/// </summary>
internal sealed class Deadline(TimeSpan limit, TimeProvider clock) : IDisposable
{
    /// <summary>Timers cannot wait much longer than this. Beyond it the limit is only checked between evaluations.</summary>
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(45);

    private readonly CancellationTokenSource _source = new(Timeout.InfiniteTimeSpan, clock);
    private CancellationToken _caller;
    private CancellationTokenRegistration _link;
    private TimeSpan _spent;
    private long _resumedAt;
    private bool _wasCancelled;

    public CancellationToken Token => _source.Token;

    public StopReason? Reason
    {
        get
        {
            if (_wasCancelled || _caller.IsCancellationRequested)
            {
                return StopReason.Cancelled;
            }

            return _source.IsCancellationRequested || _spent + clock.GetElapsedTime(_resumedAt) >= limit ? StopReason.TimeLimit : null;
        }
    }

    public void Resume(CancellationToken caller)
    {
        _caller = caller;
        _resumedAt = clock.GetTimestamp();
        _link = caller.Register(static source => ((CancellationTokenSource)source!).Cancel(), _source);
        var left = limit - _spent;
        if (left > TimeSpan.Zero && left < LongestTimer)
        {
            _source.CancelAfter(left);
        }
    }

    public void Pause()
    {
        _link.Dispose();
        _source.CancelAfter(Timeout.InfiniteTimeSpan);
        _spent += clock.GetElapsedTime(_resumedAt);
        _wasCancelled |= _caller.IsCancellationRequested;
        _caller = default;
    }

    public void Dispose() => _source.Dispose();
}
