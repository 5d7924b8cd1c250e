namespace LpService.Api.Jobs.Running;

/// <summary>
/// Gives the solver's work a thread of its own: on the pool, a few solves would stall every HTTP request. A thread lingers for more
/// work, since starting one takes longer than a small step does. Callers bound how many are busy.
/// </summary>
internal sealed class SolverThreads
{
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(1);

    private readonly List<Mailbox> _idle = [];

    /// <summary>Whoever awaits the answer goes on on that thread, until it next waits.</summary>
    public Task<T> RunAsync<T>(Func<T> work)
    {
        var answer = new TaskCompletionSource<T>();
        var context = ExecutionContext.Capture();
        Post(context is null ? Run : () => ExecutionContext.Run(context, _ => Run(), null));
        return answer.Task;

        void Run()
        {
            try
            {
                answer.SetResult(work());
            }
            catch (Exception exception)
            {
                answer.SetException(exception);
            }
        }
    }

    private void Post(Action work)
    {
        Mailbox? idle = null;
        lock (_idle)
        {
            if (_idle.Count > 0)
            {
                idle = _idle[^1];
                _idle.RemoveAt(_idle.Count - 1);
            }
        }

        var mailbox = idle ?? new Mailbox();
        mailbox.Put(work);
        if (idle is null)
        {
            new Thread(() => Serve(mailbox)) { IsBackground = true, Name = "Solver" }.UnsafeStart();
        }
    }

    private void Serve(Mailbox mailbox)
    {
        while (true)
        {
            var worked = mailbox.RunNext(Linger);
            lock (_idle)
            {
                // A thread that is not on the list has just been chosen, and its work is on the way.
                if (worked)
                {
                    _idle.Add(mailbox);
                }
                else if (_idle.Remove(mailbox))
                {
                    return;
                }
            }
        }
    }

    private sealed class Mailbox
    {
        private readonly object _gate = new();
        private Action? _work;

        public void Put(Action work)
        {
            lock (_gate)
            {
                _work = work;
                Monitor.Pulse(_gate);
            }
        }

        /// <summary>False if no work came in time.</summary>
        public bool RunNext(TimeSpan timeout)
        {
            Action? work;
            lock (_gate)
            {
                if (_work is null)
                {
                    Monitor.Wait(_gate, timeout);
                }

                work = _work;
                _work = null;
            }

            work?.Invoke();
            return work is not null;
        }
    }
}
