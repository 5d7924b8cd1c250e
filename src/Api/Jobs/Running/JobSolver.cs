using LpService.Api.Admission;
using LpService.Api.Requests;
using LpService.Api.Storage;
using LpService.Solver;

namespace LpService.Api.Jobs.Running;

/// <summary>Turns an attempt into a running solve. Whatever goes wrong in it becomes the ending of that one job.</summary>
internal sealed partial class JobSolver(Database database, ProblemFactory problems, ILogger<JobSolver> logger)
{
    public (TraceRecorder Recorder, Task<Ending> Ending) Start(Attempt attempt, Patience patience, CancellationToken cancellationToken)
    {
        var recorder = new TraceRecorder(attempt.Job.Id, cancellationToken);

        // A thread of its own: on the pool, a few solves would stall every HTTP request.
        return (recorder, Task.Factory.StartNew(
            () => Run(attempt, recorder, patience, cancellationToken),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default));
    }

    private Ending Run(Attempt attempt, TraceRecorder recorder, Patience patience, CancellationToken cancellationToken)
    {
        try
        {
            var request = JobRequest.FromJson(attempt.RequestJson);
            var mayHoldAnswers = attempt.Job.Attempt > 1 || request.ContinueFrom is not null;
            var calls = new JournalledCalls(new Journal(database, attempt.Job.Id), mayHoldAnswers, patience);
            var (problem, options) = Build(request, calls);
            recorder.Thins = !request.IsRemoteMap;
            var result = Solve(problem, options with { Observer = recorder }, attempt.InheritedStart, cancellationToken);
            return Ending.From(result, calls.ReusedEvaluations);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return Ending.Cancelled;
        }
        catch (Exception exception) when (exception is InvalidProblemException or MapException)
        {
            return Ending.Failed(exception.Message);
        }
        catch (OutOfMemoryException)
        {
            return Ending.Failed("The job needs more memory than the service has.");
        }
        catch (Exception exception)
        {
            LogCrashed(exception);
            return Ending.Failed("The solver met a fault of its own. The service's log has the details, under this job's id.");
        }
        finally
        {
            recorder.Complete();
        }
    }

    private (Problem, SolverOptions) Build(JobRequest request, JournalledCalls calls)
    {
        try
        {
            var (problem, options) = problems.Build(request, calls.Wrap);
            return (request.IsRemoteMap ? problem with { Map = calls.Wrap(problem.Map) } : problem, options);
        }
        catch (ArgumentException exception)
        {
            throw new MapException($"The request is past the limits of the process that was to run it: {exception.Message}", exception);
        }
    }

    private static SolverResult Solve(Problem problem, SolverOptions options, byte[]? inheritedStart, CancellationToken cancellationToken)
    {
        if (inheritedStart is not null)
        {
            try
            {
                return FixedPoint.Solve(problem, options with { Start = VectorBytes.ToVector(inheritedStart) }, cancellationToken);
            }
            catch (InvalidProblemException exception) when (exception.Faults.Any(fault => fault.Field == "start"))
            {
                // A mean of points can round to just outside the domain. The user gave no start, so this is no fault of theirs.
            }
        }

        return FixedPoint.Solve(problem, options, cancellationToken);
    }

    [LoggerMessage(LogLevel.Error, "The solver threw")]
    private partial void LogCrashed(Exception exception);
}
