using LpService.Api.Jobs.Running;
using LpService.Solver;

namespace LpService.Api.Jobs.Clients;

/// <summary>A point that the solver wants f at, and the key that its answer has in the journal.</summary>
internal sealed record OpenQuestion(double[] Point, byte[] Key);

/// <summary>
/// The solver of one client job, as one attempt holds it in memory. It learns answers only from the journal, so taking the next
/// answer and replaying them all are the same loop, and a session may be dropped at any time.
/// </summary>
internal sealed class ClientSession : IDisposable
{
    private readonly JobSolver _jobSolver;
    private readonly CancellationTokenSource _abandoned = new();
    private readonly MemoryEstimate _memory = new();
    private SolverSession? _solver;
    private JournalledCalls? _calls;

    public ClientSession(Attempt attempt, JobSolver jobSolver, Patience patience)
    {
        Attempt = attempt;
        Patience = patience;
        Asked = attempt.Job.Asked;
        Recorder = new(attempt.Job.Id, _abandoned.Token);
        _jobSolver = jobSolver;
    }

    public Attempt Attempt { get; }

    public Patience Patience { get; }

    public TraceRecorder Recorder { get; }

    public CancellationToken Abandoned => _abandoned.Token;

    /// <summary>The number of the job's latest stored question.</summary>
    public int Asked { get; private set; }

    /// <summary>What the solver wants to know.</summary>
    public OpenQuestion? Question { get; private set; }

    /// <summary>Whether that is the job's stored question already.</summary>
    public bool IsQuestionStored { get; private set; }

    /// <summary>The number that the question is to have: its evaluation's, unless a solver that took another path has used that.</summary>
    public int NextNumber => Math.Max(Asked, _solver!.Evaluations) + 1;

    public long Bytes => _memory.Bytes;

    /// <summary>Tells the solver every answer that the journal has. It blocks.</summary>
    /// <returns>How the job ends, or null if it has a <see cref="Question"/>.</returns>
    public Ending? Advance()
    {
        var solver = _solver ??= _memory.Measure(Begin);
        while ((Question ??= Ask(solver)) is { } question)
        {
            if (_calls!.Recall(question.Key) is not { } image)
            {
                return null;
            }

            Question = null;
            IsQuestionStored = false;
            _memory.Measure(() => solver.Tell(image, Abandoned));
        }

        return Ending.From(solver.Finish(Abandoned), _calls!.InheritedEvaluations);
    }

    public void MarkStored()
    {
        Asked = NextNumber;
        IsQuestionStored = true;
    }

    /// <summary>Stops the solver for good.</summary>
    public void Abandon() => _abandoned.Cancel();

    public void Dispose()
    {
        _solver?.Dispose();
        _abandoned.Dispose();
    }

    private SolverSession Begin()
    {
        var prepared = _jobSolver.Prepare(Attempt, Recorder, Patience, Abandoned);
        _calls = prepared.Calls;
        return FixedPoint.Begin(prepared.Problem, prepared.Options);
    }

    private OpenQuestion? Ask(SolverSession solver)
    {
        if (_memory.Measure(() => solver.Ask(Abandoned)) is not { } point)
        {
            return null;
        }

        _memory.CountQuestion(point.Length);
        return new(point, _calls!.NextKey(point));
    }
}
