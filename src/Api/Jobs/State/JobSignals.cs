namespace LpService.Api.Jobs.State;

internal enum SignalKind
{
    /// <summary>To workers: there is a job to take.</summary>
    Queued,

    /// <summary>To workers: there is a new client job to take.</summary>
    Due,

    /// <summary>To the worker that holds a client job: its question has been answered.</summary>
    Answered,

    /// <summary>To watchers: the job's row has changed or gone.</summary>
    Changed,

    /// <summary>To the job's worker: it has been cancelled or deleted.</summary>
    Stop,
}

internal readonly record struct Signal(SignalKind Kind, Guid JobId);

/// <summary>Wakes whoever waits on a job. A signal carries no state and may be lost: listeners read the store, and also poll it.</summary>
internal sealed class JobSignals
{
    private readonly Dictionary<Signal, List<Subscription>> _subscriptions = [];

    /// <summary>Raised for signals that start in this process, so that they can be passed to others.</summary>
    public event Action<Signal>? Published;

    /// <summary>Raised for every signal, from this process or another.</summary>
    public event Action<Signal>? Delivered;

    public void Publish(Signal signal)
    {
        Published?.Invoke(signal);
        Deliver(signal);
    }

    /// <summary>Wakes the listeners in this process.</summary>
    public void Deliver(Signal signal)
    {
        lock (_subscriptions)
        {
            _subscriptions.GetValueOrDefault(signal)?.ForEach(subscription => subscription.Wake());
        }

        Delivered?.Invoke(signal);
    }

    /// <summary>Subscribe before reading the store, or a change between the two is missed.</summary>
    public Subscription Subscribe(Signal signal)
    {
        var subscription = new Subscription(this, signal);
        lock (_subscriptions)
        {
            _subscriptions.TryAdd(signal, []);
            _subscriptions[signal].Add(subscription);
        }

        return subscription;
    }

    internal sealed class Subscription(JobSignals owner, Signal signal) : IDisposable
    {
        private readonly SemaphoreSlim _pending = new(0);

        /// <summary>True on a signal since the last wait or on cancellation, and false on the time-out.</summary>
        public async Task<bool> WaitAsync(TimeSpan timeout, CancellationToken cancellationToken)
        {
            await using var registration = cancellationToken.Register(Wake);
            return await _pending.WaitAsync(timeout, CancellationToken.None);
        }

        public void Wake()
        {
            if (_pending.CurrentCount == 0)
            {
                _pending.Release();
            }
        }

        public void Dispose()
        {
            lock (owner._subscriptions)
            {
                var listeners = owner._subscriptions[signal];
                listeners.Remove(this);
                if (listeners.Count == 0)
                {
                    owner._subscriptions.Remove(signal);
                }
            }

            _pending.Dispose();
        }
    }
}
