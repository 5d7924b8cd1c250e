using LpService.Api.Admission.Binding;
using LpService.Api.Requests;
using LpService.Api.Settings;
using LpService.Solver;

namespace LpService.Api.Admission;

/// <summary>
/// Asks the solver what is wrong with a request's meaning. A broken part is replaced by a stand-in, so that the
/// other parts are still judged, and whatever is said only because of the stand-in is dropped.
/// </summary>
internal sealed class RequestValidator(ProblemFactory factory)
{
    private static readonly IMap AnyMap = Map.From((x, image) => x.CopyTo(image));

    public void Validate(JobRequest request, FaultList faults)
    {
        CheckTask(request, faults);
        var found = ReferenceEquals(request.Domain, RequestBinder.UnreadDomain) ? JudgeWithoutDimension(request) : Judge(request, faults);
        foreach (var (fault, cause) in found.Where(finding => !FollowsFromEarlier(finding, faults)).ToList())
        {
            faults.Add(fault, cause);
        }
    }

    // The solver knows its limits, but not that they are settings here.
    private static Fault NameSetting(Fault fault, string? limit) =>
        limit is null ? fault : fault with { Message = $"{fault.Message} The limit is {RequestLimits.Setting(limit)}." };

    private static string? LimitOf(ExpressionException error) => error.Limit switch
    {
        nameof(ExpressionLimits.MaxLength) => nameof(RequestLimits.ExpressionLength),
        nameof(ExpressionLimits.MaxNesting) => nameof(RequestLimits.ExpressionNesting),
        nameof(ExpressionLimits.MaxValues) => nameof(RequestLimits.ExpressionValues),
        _ => null,
    };

    // A fault that goes or changes with the limit on coefficients is due to that limit.
    private static IEnumerable<Fault> AskSolver(Problem problem, SolverOptions options)
    {
        var faults = FixedPoint.Validate(problem, options);
        var regardless = faults.Count == 0 ? faults : FixedPoint.Validate(problem, options with { MaxCoefficients = int.MaxValue });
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
        "distanceTolerance" => faults.Touches("norm"),
        "map.expression" => faults.Touches($"map.parameters.{QuotedName(finding)}"),
        "operators.features" => faults.Touches($"operators.parameters.{QuotedName(finding)}"),
        _ => false,
    };

    // A parameter that could not be read is unknown to the expression.
    private static string? QuotedName(Finding finding) => finding.Cause?.Reason.Split('\'').ElementAtOrDefault(1);

    private List<Finding> Judge(JobRequest request, FaultList faults)
    {
        try
        {
            return Judge(request, factory.BuildDomain(request.Domain, Calling.Once));
        }
        catch (InvalidProblemException error)
        {
            faults.AddRange(error.Faults);
            return JudgeOnStandIn(request, request.Domain.CountCoordinates());
        }
    }

    // What is said alike of two dimensions does not depend on the dimension.
    private IEnumerable<Finding> JudgeWithoutDimension(JobRequest request) =>
        JudgeOnStandIn(request, 1).IntersectBy(JudgeOnStandIn(request, 997).Select(finding => finding.Fault), finding => finding.Fault);

    private List<Finding> JudgeOnStandIn(JobRequest request, int dimension) =>
        Judge(request with { Start = null }, Domain.Box(dimension, 0, 1));

    private List<Finding> Judge(JobRequest request, Domain domain)
    {
        var found = new List<Finding>();
        if (request.Map is ExpressionMap map)
        {
            Compile("map.expression", () => factory.Compile(map, domain.Dimension), found);
        }

        var problem = new Problem(AnyMap, domain)
        {
            Norm = request.Norm?.ToPromise() ?? new(),
            Operators = request.Operators is not { } operators ? null
                : Compile("operators.features", () => factory.BuildOperators(operators, domain.Dimension), found)
                    ?? OperatorSet.Constant() with { Bound = operators.Bound ?? 1, Decrease = operators.Decrease },
        };
        found.AddRange(AskSolver(problem, factory.BuildOptions(request)).Select(fault => new Finding(fault, null)));
        return found;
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
