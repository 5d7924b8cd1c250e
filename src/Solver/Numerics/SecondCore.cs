using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace LpService.Solver.Numerics;

/// <summary>Work that splits into two halves, neither of which writes what the other reads, or throws.</summary>
internal interface IHalves
{
    void Run(int half);
}

/// <summary>When the second half of a piece of work goes to another thread.</summary>
internal enum CoreUse
{
    /// <summary>If the work is large and a core is idle.</summary>
    WhenIdle,

    Never,

    /// <summary>However small the work and however busy the machine.</summary>
    Always,
}

/// <summary>
/// Lends one solve a second thread while a core is idle. The halves are the same whoever runs them, so the result does not
/// depend on it. A half lasts tens of microseconds, less than waking a thread, so the helper spins between them and sleeps
/// only once the work has paused. It exists only between <see cref="Resume"/> and <see cref="Pause"/>.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Pause disposes the semaphore.")]
internal sealed class SecondCore(CoreUse use = CoreUse.WhenIdle)
{
    private const int Idle = 0, Offered = 1, Taken = 2, Closed = 3;
    private const int SpinsBeforeSleep = 40_000;

    private static int BusyThreads;

    [ThreadStatic]
    private static SecondCore? OfThisThread;

    private SecondCore? _outer;
    private SemaphoreSlim? _wake;
    private IHalves? _work;
    private Thread? _helper;
    private long _aloneUntil;
    private int _state;
    private int _isAsleep = 1;

    /// <summary>How many halves the second thread has run.</summary>
    public long HalvesTaken { get; private set; }

    /// <summary>Runs both halves, with the second core of the solve that is running on this thread, if there is one.</summary>
    public static void Share(IHalves work, bool isLarge)
    {
        if (OfThisThread is { } cores)
        {
            cores.Run(work, isLarge);
        }
        else
        {
            RunAlone(work);
        }
    }

    /// <summary>Counts the calling thread as busy, and offers it the second core.</summary>
    public void Resume()
    {
        Interlocked.Increment(ref BusyThreads);
        _outer = OfThisThread;
        OfThisThread = this;
    }

    /// <summary>Ends the second thread. It must be called on the thread that resumed.</summary>
    public void Pause()
    {
        if (_helper is not null)
        {
            Volatile.Write(ref _state, Closed);
            _wake!.Release();
            _helper.Join();
            _wake.Dispose();
            _helper = null;
            _state = Idle;
        }

        OfThisThread = _outer;
        Interlocked.Decrement(ref BusyThreads);
    }

    /// <summary>Runs both halves, on two threads if the work is large enough to pay for it.</summary>
    public void Run(IHalves work, bool isLarge)
    {
        var began = isLarge ? Stopwatch.GetTimestamp() : 0;
        var isWanted = use == CoreUse.Always || (use == CoreUse.WhenIdle && isLarge && began >= _aloneUntil);
        if (!isWanted || _work is not null || !TryWake())
        {
            RunAlone(work);
            return;
        }

        _work = work;
        Volatile.Write(ref _state, Offered);
        work.Run(0);
        while (use == CoreUse.Always && Volatile.Read(ref _state) == Offered)
        {
            TryWake();
            Thread.Yield();
        }

        if (Interlocked.CompareExchange(ref _state, Idle, Offered) == Offered)
        {
            work.Run(1);
        }

        AwaitHelper(began);
        _work = null;
    }

    private static void RunAlone(IHalves work)
    {
        work.Run(0);
        work.Run(1);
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

        if (use != CoreUse.Always && Volatile.Read(ref BusyThreads) >= Environment.ProcessorCount)
        {
            return false;
        }

        if (_helper is null)
        {
            _wake = new SemaphoreSlim(0);
            _helper = new Thread(Help) { IsBackground = true, Name = "Solver helper" };
            _helper.Start();
        }

        Volatile.Write(ref _isAsleep, 0);
        _wake!.Release();
        return true;
    }

    private bool MayStayAwake() => use == CoreUse.Always || Volatile.Read(ref BusyThreads) <= Environment.ProcessorCount;

    private void Help()
    {
        while (Volatile.Read(ref _state) != Closed)
        {
            _wake!.Wait();
            Interlocked.Increment(ref BusyThreads);
            for (var spins = 0; spins < SpinsBeforeSleep && MayStayAwake(); spins++)
            {
                var state = Volatile.Read(ref _state);
                if (state == Closed)
                {
                    break;
                }

                if (state == Offered && Interlocked.CompareExchange(ref _state, Taken, Offered) == Offered)
                {
                    _work!.Run(1);
                    HalvesTaken++;
                    Volatile.Write(ref _state, Idle);
                    spins = 0;
                }

                if (use == CoreUse.Always)
                {
                    Thread.Yield();
                }

                Thread.SpinWait(1);
            }

            Interlocked.Decrement(ref BusyThreads);
            Volatile.Write(ref _isAsleep, 1);
        }
    }
}
