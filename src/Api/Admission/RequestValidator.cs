using LpService.Api.Admission.Binding;
using LpService.Api.Requests;
using LpService.Api.Settings;
using LpService.Solver;
using Microsoft.Extensions.Options;

namespace LpService.Api.Admission;

/// <summary>
/// Asks the solver what is wrong with a request's meaning. A broken part is replaced by a stand-in, so that the
/// other parts are still judged, and whatever is said only because of the stand-in is dropped.
/// </summary>
internal sealed class RequestValidator(ProblemFactory factory, IOptions<RequestLimits> limits)
{
    private static readonly IMap AnyMap = Map.From((x, image) => x.CopyTo(image));

    /// <summary>What is said alike of all these shapes does not depend on the shape.</summary>
    private static readonly int[][] TrialShapes = [[1], [997], [3, 3]];

    /// <returns>About how many bytes the solve needs.</returns>
    public long Validate(JobRequest request, FaultList faults)
    {
        CheckTask(request, faults);
        var bytes = JobMemory.OfSearch(request.Domain);
        var isDomainRead = !ReferenceEquals(request.Domain, RequestBinder.UnreadDomain);
        var domain = isDomainRead && Fits(bytes, "domain", faults) ? BuildDomain(request.Domain, faults) : null;
        var isShapeKnown = isDomainRead && !faults.Touches("start") && !faults.Touches("shape") && !faults.Touches("x");
        var (found, expressionBytes) = (isShapeKnown, domain) switch
        {
            (false, _) => (JudgeWithoutShape(request), 0),
            (_, null) => JudgeOnStandIn(request, request.Axes),
            _ => Judge(request, domain),
        };
        foreach (var (fault, cause) in found.Where(finding => !FollowsFromEarlier(finding, faults)).ToList())
        {
            faults.Add(fault, cause);
        }

        bytes += expressionBytes;
        return domain is not null && Fits(bytes, "map", faults) ? (long)bytes : 0;
    }

    // The solver knows its limits, but not that they are settings here.
    private static Fault NameSetting(Fault fault, string? limit) =>
        limit is null ? fault : fault with { Message = $"{fault.Message} The limit is {RequestLimits.Setting(limit)}." };

    private static string? LimitOf(ExpressionException error) => error.Limit switch
    {
        nameof(ExpressionLimits.MaxLength) => nameof(RequestLimits.ExpressionLength),
        nameof(ExpressionLimits.MaxNesting) => nameof(RequestLimits.ExpressionNesting),
        nameof(ExpressionLimits.MaxValues) => nameof(RequestLimits.ExpressionValues),
        nameof(ExpressionLimits.MaxSteps) => nameof(RequestLimits.ExpressionSteps),
        _ => null,
    };

    // A fault that goes or changes with the limit on coefficients is due to that limit.
    private static IEnumerable<Fault> AskSolver(Problem problem, SolverOptions options, JobTask? task)
    {
        Func<Problem, SolverOptions, IReadOnlyList<Fault>> validate =
            task == JobTask.AllFixedPoints ? FixedPoint.ValidateFindAll : FixedPoint.Validate;
        var faults = validate(problem, options);
        var regardless = faults.Count == 0 ? faults : validate(problem, options with { MaxCoefficients = int.MaxValue });
        return faults.Select(fault => regardless.Contains(fault) ? fault : NameSetting(fault, nameof(RequestLimits.Coefficients)));
    }

    private static void CheckTask(JobRequest request, FaultList faults)
    {
        if (faults.Touches("task") || faults.Touches("operators"))
        {
            return;
        }

        if (request is { Task: JobTask.ExpectedFixedPoint, Operators: null })
        {
            faults.Add("operators", """Required for an expected fixed point, such as {"type": "polynomial", "degree": 1}.""");
        }
        else if (request is { Task: not JobTask.ExpectedFixedPoint, Operators: not null })
        {
            faults.Add("operators", """Operators serve only "task": "expectedFixedPoint". Add that, or leave them out.""");
        }
    }

    private static bool FollowsFromEarlier(Finding finding, FaultList faults) => finding.Fault.Field switch
    {
        "operators" => faults.Touches("operators"),
        "distanceTolerance" => faults.Touches("norm"),
        "map.expression" => faults.Touches($"map.parameters.{QuotedName(finding)}"),
        "operators.features" => faults.Touches($"operators.parameters.{QuotedName(finding)}"),
        _ => false,
    };

    // A parameter that could not be read is unknown to the expression.
    private static string? QuotedName(Finding finding) => finding.Cause?.Reason.Split('\'').ElementAtOrDefault(1);

    private bool Fits(double bytes, string path, FaultList faults)
    {
        var megabytes = Math.Ceiling(bytes / (1 << 20));
        var most = limits.Value.MemoryMegabytes;
        if (megabytes > most)
        {
            var setting = RequestLimits.Setting(nameof(RequestLimits.MemoryMegabytes));
            faults.Add(path, $"The job would need about {(long)megabytes} MB of memory, over the limit of {most} MB ({setting}).");
        }

        return megabytes <= most;
    }

    private Domain? BuildDomain(DomainRequest request, FaultList faults)
    {
        try
        {
            return factory.BuildDomain(request, Calling.Once);
        }
        catch (InvalidProblemException error)
        {
            faults.AddRange(error.Faults);
            return null;
        }
    }

    private List<Finding> JudgeWithoutShape(JobRequest request) => TrialShapes
        .Select(shape => JudgeOnStandIn(request, shape).Found)
        .Aggregate((common, next) => [.. common.IntersectBy(next.Select(finding => finding.Fault), finding => finding.Fault)]);

    private (List<Finding> Found, double ExpressionBytes) JudgeOnStandIn(JobRequest request, IReadOnlyList<int> shape) =>
        Judge(request with { Start = null, Shape = shape }, Domain.Box((int)ShapeOfX.Count([.. shape]), 0, 1));

    private (List<Finding> Found, double ExpressionBytes) Judge(JobRequest request, Domain domain)
    {
        var found = new List<Finding>();
        var expression = request.Map is ExpressionMap map
            ? Compile("map.expression", () => factory.Compile(map, request.Axes), found) ?? Expression.Compile("x", domain.Dimension)
            : null;
        var problem = new Problem(expression ?? AnyMap, domain)
        {
            Norm = request.Norm?.ToPromise() ?? new(),
            Operators = request.Operators is not { } operators ? null
                : Compile("operators.features", () => factory.BuildOperators(operators, domain.Dimension), found)
                    ?? OperatorSet.Constant() with { Bound = operators.Bound ?? 1, Decrease = operators.Decrease },
        };
        found.AddRange(AskSolver(problem, factory.BuildOptions(request), request.Task).Select(fault => new Finding(fault, null)));
        return (found, expression is null ? 0 : JobMemory.OfExpression(expression));
    }

    private static T? Compile<T>(string path, Func<T> compile, List<Finding> found)
    {
        try
        {
            return compile();
        }
        catch (ExpressionException error)
        {
            found.Add(new(NameSetting(new(path, error.Message), LimitOf(error)), error));
            return default;
        }
    }

    private sealed record Finding(Fault Fault, ExpressionException? Cause);
}
