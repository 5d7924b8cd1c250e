using LpService.Api.Admission;
using LpService.Api.Admission.Uploads;
using LpService.Api.Jobs.State;
using LpService.Api.Parsing.Arrays;
using LpService.Api.Requests;
using LpService.Api.Settings;
using LpService.Api.Storage;
using LpService.Solver;
using Microsoft.Extensions.Options;

namespace LpService.Api.Jobs.Running;

/// <summary>What the solver is to be given for an attempt.</summary>
internal sealed record PreparedSolve(Problem Problem, SolverOptions Options, JournalledCalls Calls, JobTask? Task);

/// <summary>Turns an attempt into a running solve. Whatever goes wrong in it becomes the ending of that one job.</summary>
internal sealed partial class JobSolver(
    Database database, ProblemFactory problems, Handover handover, IOptions<RequestLimits> limits, ILogger<JobSolver> logger)
{
    private const string PastLimits = "The request is past the limits of the process that was to run it";

    private readonly SolverThreads _threads = new();

    /// <summary>Solves a job whose map the service can evaluate.</summary>
    public async Task<Ending> SolveAsync(Attempt attempt, TraceRecorder recorder, Patience patience, CancellationToken cancellationToken)
    {
        var ending = await RunAsync(
            () =>
            {
                var (problem, options, calls, task) = Prepare(attempt, recorder, patience, cancellationToken);
                var result = task == JobTask.AllFixedPoints
                    ? FixedPoint.FindAll(problem, options, cancellationToken)
                    : FixedPoint.Solve(problem, options, cancellationToken);
                return Ending.From(result, calls.ReusedEvaluations);
            },
            cancellationToken);
        recorder.Complete();
        return ending!;
    }

    /// <summary>Runs some of the solver's work on a thread of its own.</summary>
    public Task<Ending?> RunAsync(Func<Ending?> work, CancellationToken cancellationToken) =>
        _threads.RunAsync(() => Guard(work, cancellationToken));

    /// <summary>Reads and builds the problem. It blocks, and belongs inside <see cref="RunAsync"/>.</summary>
    public PreparedSolve Prepare(Attempt attempt, TraceRecorder recorder, Patience patience, CancellationToken cancellationToken)
    {
        var job = attempt.Job;
        var request = handover.Take(job.Id) ?? Read(attempt, patience, cancellationToken);
        var ancestors = request.ContinueFrom is null
            ? []
            : patience.Wait(() => database.ReadAsync(tables => Journal.ListAncestorsAsync(tables, job.Id)));
        var mayHoldAnswers = job.IsClient || job.Attempt > 1 || request.ContinueFrom is not null;
        var calls = new JournalledCalls(new Journal(database, job.Id, ancestors), mayHoldAnswers, patience);
        var (problem, options) = Build(request, new Calling(Wrap: calls.Wrap, OnFailure: failure => Note(failure, recorder)));
        recorder.Calls = request.IsJournalled ? calls : null;
        return new(
            request.IsRemoteMap ? problem with { Map = calls.Wrap(problem.Map) } : problem,
            Inherit(patience.Wait(() => attempt.Request.ReadInheritedStartAsync(database)), problem, options) with { Observer = recorder },
            calls,
            request.Task);
    }

    /// <summary>The request with the content of its files. One file is held at a time.</summary>
    private JobRequest Read(Attempt attempt, Patience patience, CancellationToken cancellationToken)
    {
        var request = patience.Wait(() => attempt.Request.ReadAsync(database));
        var stored = request.Uploads.Any() ? patience.Wait(() => database.ListPartsAsync(attempt.Job.Id)) : [];
        var files = new ArrayFiles(limits.Value.UnpackedBytes, cancellationToken);
        foreach (var upload in request.Uploads)
        {
            var reference = stored.TryGetValue(upload.Part, out var found) ? found : throw new ValueGoneException();
            files.Load(upload, patience.Wait(() => database.ReadPiecesAsync(reference, cancellationToken)));
        }

        return request;
    }

    /// <summary>A mean of points can round to just outside the domain. The user gave no start, so that is no fault of theirs.</summary>
    private static SolverOptions Inherit(double[]? start, Problem problem, SolverOptions options) =>
        start is not null && FixedPoint.Validate(problem, options with { Start = start }).All(fault => fault.Field != "start")
            ? options with { Start = start }
            : options;

    private Ending? Guard(Func<Ending?> work, CancellationToken cancellationToken)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return Ending.Cancelled;
        }
        catch (Exception exception) when (exception is InvalidProblemException or MapException or ValueGoneException)
        {
            return Ending.Failed(exception.Message);
        }
        catch (ArrayTooLargeException exception)
        {
            return Ending.Failed($"{PastLimits}: {exception.Message}");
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
    }

    private (Problem, SolverOptions) Build(JobRequest request, Calling calling)
    {
        try
        {
            return problems.Build(request, calling);
        }
        catch (ArgumentException exception)
        {
            throw new MapException($"{PastLimits}: {exception.Message}", exception);
        }
    }

    private void Note(string? failure, TraceRecorder recorder)
    {
        if (failure is not null && failure != recorder.LastFailure)
        {
            LogRepeating(failure);
        }

        recorder.LastFailure = failure;
    }

    [LoggerMessage(LogLevel.Warning, "A call is being repeated: {Failure}")]
    private partial void LogRepeating(string failure);

    [LoggerMessage(LogLevel.Error, "The solver threw")]
    private partial void LogCrashed(Exception exception);
}
