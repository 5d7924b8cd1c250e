namespace LpService.Solver;

/// <summary>Joins the caller's token and the time limit into one token, and tells afterwards which of them fired.</summary>
internal sealed class Deadline : IDisposable
{
    /// <summary>Timers cannot wait much longer than this. Beyond it the limit is only checked between evaluations.</summary>
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(45);

    private readonly SolverOptions _options;
    private readonly CancellationToken _caller;
    private readonly CancellationTokenSource _source;
    private readonly CancellationTokenRegistration _link;
    private readonly long _began;

    public Deadline(SolverOptions options, CancellationToken caller)
    {
        (_options, _caller, _began) = (options, caller, options.Clock.GetTimestamp());
        _source = new(options.TimeLimit < LongestTimer ? options.TimeLimit : Timeout.InfiniteTimeSpan, options.Clock);
        _link = caller.Register(_source.Cancel);
    }

    public CancellationToken Token => _source.Token;

    public StopReason? Reason =>
        _caller.IsCancellationRequested ? StopReason.Cancelled
        : _source.IsCancellationRequested || _options.Clock.GetElapsedTime(_began) >= _options.TimeLimit ? StopReason.TimeLimit
        : null;

    public void Dispose()
    {
        _link.Dispose();
        _source.Dispose();
    }
}
