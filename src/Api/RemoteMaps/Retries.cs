using System.Globalization;
using Polly;
using Polly.Retry;

namespace LpService.Api.RemoteMaps;

/// <summary>Why one attempt at a call failed.</summary>
internal sealed record CallFailure(string Description)
{
    /// <summary>Whether it is worth trying again.</summary>
    public bool MayPass { get; init; }

    public bool IsConnectionError { get; init; }

    /// <summary>Whether it looks as if f threw, so that another point might do.</summary>
    public bool MayBeDueToPoint { get; init; }

    public TimeSpan? RetryAfter { get; init; }
}

/// <summary>What came of one attempt at a call.</summary>
internal readonly record struct CallOutcome(byte[] Reply, CallFailure? Failure);

/// <summary>
/// Repeats a call whose failure may pass, with doubling waits, until a window that opens at its first failure closes. It serves one
/// call at a time, and stands outside the HTTP handlers so that a reply which breaks off in its body is asked for again too.
/// </summary>
internal sealed class Retries
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(100);

    private readonly TimeSpan _window;
    private readonly TimeProvider _clock;
    private readonly ResiliencePipeline<CallOutcome> _pipeline;
    private long _firstEnded;
    private int _attempts;

    public Retries(TimeSpan window, TimeProvider clock)
    {
        (_window, _clock) = (window, clock);
        _pipeline = new ResiliencePipelineBuilder<CallOutcome> { TimeProvider = clock }
            .AddRetry(new RetryStrategyOptions<CallOutcome>
            {
                MaxRetryAttempts = int.MaxValue,
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                Delay = FirstWait,
                MaxDelay = TimeSpan.FromSeconds(5),
                ShouldHandle = attempt => new(attempt.Outcome.Result.Failure is { } failure && IsWorthRepeating(failure)),
                DelayGenerator = attempt => new(SpecialWait(attempt.Outcome.Result.Failure!)),
            })
            .Build();
    }

    private TimeSpan Elapsed => _clock.GetElapsedTime(_firstEnded);

    /// <summary>The outcome of the last attempt. A failure's description says why there was no further one.</summary>
    public CallOutcome Run(Func<CancellationToken, CallOutcome> attempt, Action<CallFailure> onRepeat, CancellationToken cancellationToken)
    {
        _attempts = 0;
        var last = _pipeline.Execute(
            token =>
            {
                var outcome = attempt(token);
                _firstEnded = ++_attempts == 1 ? _clock.GetTimestamp() : _firstEnded;
                if (outcome.Failure is { } passing && IsWorthRepeating(passing) && !MayBeStaleConnection(passing))
                {
                    onRepeat(passing);
                }

                return outcome;
            },
            cancellationToken);
        return last.Failure is { } failure
            ? last with { Failure = failure with { Description = failure.Description + Explain(failure) } }
            : last;
    }

    private bool IsWorthRepeating(CallFailure failure) =>
        MayBeStaleConnection(failure) || (failure.MayPass && Elapsed < _window && !AsksTooMuch(failure));

    // Null leaves the wait to the back-off, which a Retry-After of 0 must not turn into a flood.
    private TimeSpan? SpecialWait(CallFailure failure) =>
        MayBeStaleConnection(failure) ? TimeSpan.Zero : failure.RetryAfter > FirstWait ? failure.RetryAfter : null;

    // A kept connection that the server has closed meanwhile is no outage.
    private bool MayBeStaleConnection(CallFailure failure) => _attempts == 1 && failure.IsConnectionError;

    private bool AsksTooMuch(CallFailure failure) => failure.MayPass && failure.RetryAfter > 2 * _window;

    private string Explain(CallFailure failure) =>
        _window == TimeSpan.Zero ? ""
        : AsksTooMuch(failure)
            ? string.Create(
                CultureInfo.InvariantCulture, $" (Its Retry-After of {failure.RetryAfter?.TotalSeconds:0} s is too long to wait.)")
        : _attempts > 1 ? string.Create(CultureInfo.InvariantCulture, $" (Tried {_attempts} times in {Elapsed.TotalSeconds:0.#} s.)")
        : "";
}
