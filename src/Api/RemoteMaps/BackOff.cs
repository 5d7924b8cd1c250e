using System.Globalization;

namespace LpService.Api.RemoteMaps;

/// <summary>Why one attempt at a call failed.</summary>
internal sealed record CallFailure(string Description)
{
    /// <summary>Whether it is worth trying again.</summary>
    public bool MayPass { get; init; }

    public bool IsConnectionError { get; init; }

    public TimeSpan? RetryAfter { get; init; }
}

/// <summary>
/// The waits between the attempts at one call: doubling, with jitter, until a window that opens at the first failure closes.
/// </summary>
internal struct BackOff(TimeSpan window, TimeProvider clock)
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private long _firstFailure;
    private int _retries;

    /// <summary>Waits for the next attempt, or says that there is to be none.</summary>
    public bool Wait(CallFailure failure, CancellationToken cancellationToken)
    {
        if (NextWait(failure) is not { } wait)
        {
            return false;
        }

        Task.Delay(wait, clock, cancellationToken).GetAwaiter().GetResult();
        return true;
    }

    public TimeSpan? NextWait(CallFailure failure)
    {
        _firstFailure = _retries == 0 ? clock.GetTimestamp() : _firstFailure;
        var left = window - clock.GetElapsedTime(_firstFailure);

        // A kept connection that the server has closed meanwhile is no outage.
        TimeSpan? wait = _retries == 0 && failure.IsConnectionError ? TimeSpan.Zero
            : left <= TimeSpan.Zero || IsTooLong(failure.RetryAfter) ? null
            : new[] { Doubled(left), failure.RetryAfter ?? TimeSpan.Zero }.Max();
        _retries += wait is null ? 0 : 1;
        return wait;
    }

    /// <summary>What to add to the message of the last failure.</summary>
    public readonly string Describe(CallFailure failure) =>
        window == TimeSpan.Zero ? ""
        : failure.MayPass && IsTooLong(failure.RetryAfter)
            ? string.Create(
                CultureInfo.InvariantCulture, $" (Its Retry-After of {failure.RetryAfter?.TotalSeconds:0} s is too long to wait.)")
        : _retries > 0
            ? string.Create(
                CultureInfo.InvariantCulture, $" (Tried {_retries + 1} times in {clock.GetElapsedTime(_firstFailure).TotalSeconds:0.#} s.)")
        : "";

    private readonly bool IsTooLong(TimeSpan? retryAfter) => retryAfter > 2 * window;

    private readonly TimeSpan Doubled(TimeSpan left) =>
        new[] { FirstWait * Math.Pow(2, Math.Min(_retries, 10)) * (0.75 + (Random.Shared.NextDouble() / 2)), LongestWait, left }.Min();
}
