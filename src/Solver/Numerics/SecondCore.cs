using System.Diagnostics;

namespace LpService.Solver;

/// <summary>Work that splits into two halves, neither of which writes what the other reads.</summary>
internal interface IHalves
{
    void Run(int half);
}

/// <summary>
/// Lends one solve a second thread while a core is idle. The halves are the same whoever runs them, so the result does not
/// depend on it. A half lasts tens of microseconds, less than waking a thread, so the helper spins between them and sleeps
/// only once the work has paused.
/// </summary>
internal sealed class SecondCore : IDisposable
{
    private const int Idle = 0, Offered = 1, Taken = 2, Closed = 3;
    private const int SpinsBeforeSleep = 40_000;

    private static int BusyThreads;

    private readonly SemaphoreSlim _wake = new(0);
    private IHalves? _work;
    private Thread? _helper;
    private long _aloneUntil;
    private int _state;
    private int _isAsleep = 1;

    public SecondCore() => Interlocked.Increment(ref BusyThreads);

    /// <summary>Runs both halves, on two threads if the work is large enough to pay for it.</summary>
    public void Run(IHalves work, bool isLarge)
    {
        var began = isLarge ? Stopwatch.GetTimestamp() : 0;
        if (!isLarge || began < _aloneUntil || !TryWake())
        {
            work.Run(0);
            work.Run(1);
            return;
        }

        _work = work;
        Volatile.Write(ref _state, Offered);
        work.Run(0);
        if (Interlocked.CompareExchange(ref _state, Idle, Offered) == Offered)
        {
            work.Run(1);
        }

        AwaitHelper(began);
    }

    public void Dispose()
    {
        Volatile.Write(ref _state, Closed);
        _wake.Release();
        _helper?.Join();
        _wake.Dispose();
        Interlocked.Decrement(ref BusyThreads);
    }

    // A helper that another process has pushed off its core holds the solve up. After that, go alone for much longer than the delay.
    private void AwaitHelper(long began)
    {
        var (finished, now) = (Stopwatch.GetTimestamp(), 0L);
        var patience = finished + (2 * (finished - began)) + (Stopwatch.Frequency / 5000);
        while (Volatile.Read(ref _state) != Idle)
        {
            now = Stopwatch.GetTimestamp();
            if (now > patience)
            {
                Thread.Yield();
            }
        }

        _aloneUntil = now > patience ? now + (20 * (now - finished)) : 0;
    }

    private bool TryWake()
    {
        if (Volatile.Read(ref _isAsleep) == 0)
        {
            return true;
        }

        if (Volatile.Read(ref BusyThreads) >= Environment.ProcessorCount)
        {
            return false;
        }

        if (_helper is null)
        {
            _helper = new Thread(Help) { IsBackground = true, Name = "Solver helper" };
            _helper.Start();
        }

        Volatile.Write(ref _isAsleep, 0);
        _wake.Release();
        return true;
    }

    private void Help()
    {
        while (Volatile.Read(ref _state) != Closed)
        {
            _wake.Wait();
            Interlocked.Increment(ref BusyThreads);
            for (var spins = 0; spins < SpinsBeforeSleep && Volatile.Read(ref BusyThreads) <= Environment.ProcessorCount; spins++)
            {
                var state = Volatile.Read(ref _state);
                if (state == Closed)
                {
                    break;
                }

                if (state == Offered && Interlocked.CompareExchange(ref _state, Taken, Offered) == Offered)
                {
                    _work!.Run(1);
                    Volatile.Write(ref _state, Idle);
                    spins = 0;
                }

                Thread.SpinWait(1);
            }

            Interlocked.Decrement(ref BusyThreads);
            Volatile.Write(ref _isAsleep, 1);
        }
    }
}
