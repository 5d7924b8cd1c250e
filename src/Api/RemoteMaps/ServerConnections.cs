namespace LpService.Api.RemoteMaps;

/// <summary>
/// The calls of all jobs to one server. Only so many are in flight, and the rest wait in the order they came. A simple server gives a
/// thread to a connection for as long as that stays open, so none is kept alive while a new one seems to be waiting for a thread.
/// </summary>
internal sealed class ServerConnections(int mostCalls, Func<Connection> connect, TimeProvider clock) : IDisposable
{
    /// <summary>A new connection with no answer by then may be locked out. If f is just this slow, reconnecting costs little.</summary>
    public static readonly TimeSpan LockedOutAfter = TimeSpan.FromMilliseconds(100);

    /// <summary>Other programs, whose waiting cannot be seen from here, are held up no longer than this by an idle connection.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromSeconds(2);

    private readonly SemaphoreSlim _turns = new(mostCalls);
    private readonly Lock _gate = new();
    private readonly List<Connection> _idle = [];
    private readonly HashSet<Connection> _busy = [];

    /// <summary>How many callers are using this or waiting to. Its owner counts them.</summary>
    public int Callers { get; set; }

    /// <summary>Waits for a turn, and lends a connection for it.</summary>
    public T Use<T>(Func<Connection, T> call, CancellationToken cancellationToken)
    {
        // Only those who wait asynchronously are served in order.
        _turns.WaitAsync(cancellationToken).GetAwaiter().GetResult();
        var connection = Take();
        try
        {
            return call(connection);
        }
        finally
        {
            GiveBack(connection);
            _turns.Release();
        }
    }

    /// <summary>Closes the idle connections that are old, or that may be in another's way.</summary>
    /// <returns>Whether any is left.</returns>
    public bool CloseIdle()
    {
        lock (_gate)
        {
            var isCrowded = IsCrowded();
            foreach (var connection in _idle.FindAll(idle => isCrowded || clock.GetElapsedTime(idle.Since) > LongestIdle))
            {
                _idle.Remove(connection);
                connection.Dispose();
            }

            return _idle.Count > 0;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _idle.ForEach(connection => connection.Dispose());
            _idle.Clear();
        }
    }

    private Connection Take()
    {
        lock (_gate)
        {
            var connection = _idle.Count > 0 ? _idle[^1] : connect();
            _idle.Remove(connection);
            _busy.Add(connection);
            connection.Since = clock.GetTimestamp();
            return connection;
        }
    }

    private void GiveBack(Connection connection)
    {
        lock (_gate)
        {
            _busy.Remove(connection);
            if (connection.IsReusable && !IsCrowded())
            {
                connection.Since = clock.GetTimestamp();
                _idle.Add(connection);
            }
            else
            {
                connection.Dispose();
            }
        }
    }

    private bool IsCrowded() => _busy.Any(busy => busy.IsUnanswered && clock.GetElapsedTime(busy.Since) > LockedOutAfter);
}
