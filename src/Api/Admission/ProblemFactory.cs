using LpService.Api.RemoteMaps;
using LpService.Api.Requests;
using LpService.Api.Requests.Arrays;
using LpService.Api.Settings;
using LpService.Solver;
using Microsoft.Extensions.Options;

namespace LpService.Api.Admission;

/// <summary>Puts something of the caller's between the solver and a remote oracle.</summary>
internal delegate ISeparationOracle WrapOracle(ISeparationOracle oracle);

/// <summary>How a problem's servers are called.</summary>
/// <param name="Retries">Whether an outage is waited out.</param>
/// <param name="Wrap">Stands between the solver and an oracle.</param>
/// <param name="OnFailure">Told why a call is being repeated, and null when one succeeds.</param>
internal sealed record Calling(bool Retries = true, WrapOracle? Wrap = null, Action<string?>? OnFailure = null)
{
    public static readonly Calling Once = new(Retries: false);
}

/// <summary>Makes the solver's objects from a request. It calls no server: a remote map is first called when it is evaluated.</summary>
internal sealed class ProblemFactory(
    RemoteClients clients, PolytopeCache polytopes, IOptions<RequestLimits> limits, IOptions<CallbackOptions> callbacks)
{
    // A century. A longer limit would not fit a TimeSpan.
    private const double LongestSeconds = 3.2e9;

    /// <exception cref="ArgumentException">The request was accepted under other limits, and is past the present ones.</exception>
    public (Problem Problem, SolverOptions Options) Build(JobRequest request, Calling? calling = null) =>
        (BuildProblem(request, calling ?? new()), BuildOptions(request));

    public Problem BuildProblem(JobRequest request, Calling calling)
    {
        var domain = BuildDomain(request.Domain, calling);
        var problem = request.IsClientMap ? new Problem(domain) : new Problem(BuildMap(request, calling), domain);
        return problem with
        {
            Norm = request.Norm?.ToPromise() ?? new(),
            Operators = BuildOperators(request.Operators, domain.Dimension),
        };
    }

    public SolverOptions BuildOptions(JobRequest request)
    {
        var defaults = new SolverOptions();
        var cap = limits.Value.TimeLimitSeconds ?? LongestSeconds;
        var seconds = Math.Min(request.TimeLimitSeconds ?? defaults.TimeLimit.TotalSeconds, cap);
        return new()
        {
            Tolerance = request.Tolerance ?? defaults.Tolerance,
            RelativeTolerance = request.RelativeTolerance,
            DistanceTolerance = request.DistanceTolerance,
            Prefer = request.Prefer ?? defaults.Prefer,
            Method = request.Method ?? defaults.Method,
            OnViolation = request.OnViolation ?? defaults.OnViolation,
            Start = request.Task == JobTask.AllFixedPoints ? null : request.Start?.Entries,
            MaxEvaluations = request.MaxEvaluations ?? defaults.MaxEvaluations,
            TimeLimit = TimeSpan.FromSeconds(seconds > 0 ? Math.Max(seconds, 1e-6) : 0),
            MaxCoefficients = limits.Value.Coefficients,
        };
    }

    /// <exception cref="InvalidProblemException">The set is malformed, empty or unbounded.</exception>
    public Domain BuildDomain(DomainRequest request, Calling calling) => request switch
    {
        BoxDomain box => Domain.Box(box.SpellOutLower(), box.SpellOutUpper()),
        BallDomain ball => Domain.Ball(ball.Center, ball.Radius),
        SimplexDomain simplex => Domain.Simplex(simplex.Dimension),
        PolytopeDomain polytope => polytopes.Get(polytope),
        OracleDomain oracle when new OracleClient(Connect(oracle, calling), oracle.Dimension) is var client =>
            Domain.FromOracle(calling.Wrap?.Invoke(client) ?? client, oracle.Dimension, oracle.Radius),
        _ => throw new ArgumentOutOfRangeException(nameof(request)),
    };

    public Expression Compile(ExpressionMap map, IReadOnlyList<int> shape) =>
        Expression.Compile(map.Expression, shape, Convert(map.Parameters), ExpressionLimits);

    /// <exception cref="ExpressionException">The features do not compile.</exception>
    public OperatorSet? BuildOperators(OperatorsRequest? request, int dimension)
    {
        var set = request switch
        {
            ConstantOperators => OperatorSet.Constant(),
            PolynomialOperators polynomial => OperatorSet.Polynomial(polynomial.Degree),
            FeatureOperators written => Over(
                Expression.CompileFeatures(written.Features, dimension, Convert(written.Parameters), ExpressionLimits),
                OperatorSet.Features),
            SeparableOperators written => Over(
                Expression.CompileSeparableFeatures(written.Features, Convert(written.Parameters), ExpressionLimits),
                OperatorSet.Separable),
            _ => null,
        };
        return set is null ? null : set with { Bound = request!.Bound ?? set.Bound, Decrease = request.Decrease };

        static OperatorSet Over(Expression features, Func<IMap, int, OperatorSet> create) => create(features, features.OutputLength);
    }

    private ExpressionLimits ExpressionLimits => new()
    {
        MaxLength = limits.Value.ExpressionLength,
        MaxNesting = limits.Value.ExpressionNesting,
        MaxValues = limits.Value.ExpressionValues,
        MaxSteps = limits.Value.ExpressionSteps,
    };

    private IMap BuildMap(JobRequest request, Calling calling) => request.Map switch
    {
        ExpressionMap map => Compile(map, request.Axes),
        CallbackMap map => new CallbackClient(Connect(map, calling), request.Domain.CountCoordinates()),
        UmBridgeMap map => new UmBridgeClient(Connect(map, calling), map, request.Domain.CountCoordinates()),
        _ => throw new ArgumentOutOfRangeException(nameof(request)),
    };

    private RemoteServer Connect(IRemoteAddress address, Calling calling) =>
        new(clients, address, TimeSpan.FromSeconds(calling.Retries ? callbacks.Value.RetrySeconds : 0), calling.OnFailure);

    private static Dictionary<string, Parameter>? Convert(IReadOnlyDictionary<string, RequestArray>? parameters) =>
        parameters?.ToDictionary(parameter => parameter.Key, parameter => parameter.Value.ToParameter());
}
