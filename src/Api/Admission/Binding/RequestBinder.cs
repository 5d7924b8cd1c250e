using System.Text.Json;
using LpService.Api.Parsing;
using LpService.Api.Requests;
using LpService.Api.Requests.Arrays;
using LpService.Api.Security;
using LpService.Api.Settings;
using LpService.Solver;
using Microsoft.Extensions.Options;

namespace LpService.Api.Admission.Binding;

/// <summary>Turns JSON into a request. It goes on past every fault, leaving out or standing in for what it could not read.</summary>
internal sealed class RequestBinder(CallbackPolicy policy, IOptions<RequestLimits> limits)
{
    /// <summary>Stands in for a map that could not be read. It suits every domain.</summary>
    public static readonly MapRequest UnreadMap = new ExpressionMap { Expression = "x" };

    /// <summary>Stands in for a domain that could not be read. Its dimension means nothing.</summary>
    public static readonly DomainRequest UnreadDomain = new SimplexDomain { Dimension = 1 };

    private static readonly Dictionary<string, string> Homes = new(StringComparer.OrdinalIgnoreCase)
    {
        ["expression"] = "map",
        ["parameters"] = "map",
        ["url"] = "map",
        ["headers"] = "map",
        ["dimension"] = "domain",
        ["lower"] = "domain",
        ["upper"] = "domain",
        ["p"] = "norm",
        ["factor"] = "norm",
        ["weights"] = "norm",
    };

    private readonly RemoteBinder _remote = new(policy);

    /// <param name="fields">The body.</param>
    /// <param name="uploads">The files that came with it.</param>
    /// <param name="withPoint">Whether it is an <see cref="EvaluationRequest"/>.</param>
    /// <param name="inheritedShape">That of the job which it continues.</param>
    public JobRequest Bind(Fields fields, IReadOnlyList<UploadedArray> uploads, bool withPoint, int[]? inheritedShape)
    {
        var arrays = new ArrayBinder(uploads, limits.Value);
        var map = ReadMap(fields.Required("map", """an object such as {"type": "expression", "expression": "cos(x)"}"""), arrays);
        var start = arrays.ReadPoint(fields, "start");
        var point = withPoint ? arrays.ReadPoint(fields, "x") : null;
        var earlier = ReadLabel(fields.Optional("continueFrom"))?.Trim();
        var inheritance = earlier is null ? null : new Inheritance(inheritedShape);
        var (domain, shape) = ReadSpace(fields, start, point, inheritance);
        var request = new JobRequest
        {
            Map = map ?? UnreadMap,
            Domain = domain ?? UnreadDomain,
            Norm = ReadNorm(fields.Optional("norm")),
            Tolerance = fields.Optional("tolerance")?.Number(),
            RelativeTolerance = fields.Optional("relativeTolerance")?.Number(),
            DistanceTolerance = fields.Optional("distanceTolerance")?.Number(),
            Method = fields.Optional("method")?.Choice<SolverMethod>(),
            OnViolation = fields.Optional("onViolation")?.Choice<ViolationPolicy>(),
            Start = start?.Array,
            Shape = start?.Array?.Shape.Length > 1 ? null : shape,
            Prefer = fields.Optional("prefer")?.Choice<Preference>(),
            MaxEvaluations = fields.Optional("maxEvaluations")?.Integer(),
            TimeLimitSeconds = ReadTimeLimit(fields.Optional("timeLimitSeconds")),
            ContinueFrom = earlier,
            Name = ReadLabel(fields.Optional("name")),
            Task = fields.Optional("task")?.Choice<JobTask>(),
            Operators = ReadOperators(fields.Optional("operators"), arrays),
        };
        if (withPoint && request.IsClientMap)
        {
            fields.Faults.Add("map.type", "Only you can evaluate a client map. Give an expression, a callback or an UM-Bridge model.");
        }

        fields.RefuseTheRest(Homes);
        return point?.Array is { } x ? new EvaluationRequest(request, x) : request;
    }

    /// <summary>The domain, and the shape of x if that has several axes.</summary>
    private (DomainRequest? Domain, int[]? Shape) ReadSpace(Fields fields, GivenPoint? start, GivenPoint? point, Inheritance? inheritance)
    {
        var inheritedShape = inheritance?.Shape;
        var shape = new ShapeOfX(fields.Faults);
        var ofStart = shape.Note(start);
        var ofPoint = shape.Note(point);
        var stated = shape.Read(fields.Optional("shape"));
        var inherited = inheritedShape is null ? null : new GivenSize("continueFrom", ShapeOfX.Count(inheritedShape));

        // A shape can size a domain, but only a point can stand in for one.
        var field = fields.Optional("domain");
        var size = ofStart ?? ofPoint ?? (field is null ? null : stated) ?? inherited;
        if (field is null && size is null && inheritance is not null)
        {
            fields.Faults.Add("continueFrom", Inheritance.Missing);
            return (null, null);
        }

        if (new DomainBinder(_remote, shape, limits.Value).Read(field, size, fields.Faults) is not { } domain)
        {
            return (null, null);
        }

        var dimension = domain.CountCoordinates();
        foreach (var given in new[] { ofStart, ofPoint, stated })
        {
            if (given?.Count is { } count && count != dimension)
            {
                fields.Faults.Add(given.Path, $"It has {count:F0} coordinate(s), but the domain has {dimension}.");
            }
        }

        return (domain, shape.Settle(dimension, inheritedShape));
    }

    private MapRequest? ReadMap(Field? field, ArrayBinder arrays)
    {
        if (field?.Object() is not { } fields || fields.Type("expression", "callback", "umbridge", "client") is not { } type)
        {
            return null;
        }

        MapRequest? map = type switch
        {
            "expression" => ReadExpressionMap(fields, arrays),
            "client" => new ClientMap(),
            _ => ReadRemoteMap(fields, type),
        };
        foreach (var upload in type == "expression" ? [] : arrays.UploadedParameters)
        {
            fields.Faults.Add(Spelling.Shorten(upload.Part), "Only an expression has parameters.");
        }

        fields.RefuseTheRest();
        return map;
    }

    private static ExpressionMap? ReadExpressionMap(Fields fields, ArrayBinder arrays)
    {
        var expression = fields.Required("expression", "f(x) in NumPy's notation, such as cos(x)")?.Text();
        var parameters = arrays.ReadParameters(fields, arrays.UploadedParameters);
        return expression is null ? null : new() { Expression = expression, Parameters = parameters };
    }

    private RemoteMapRequest ReadRemoteMap(Fields fields, string type)
    {
        var (url, headers, timeout) = _remote.ReadAddress(fields);
        RemoteMapRequest map = type == "callback"
            ? new CallbackMap { Url = url }
            : new UmBridgeMap
            {
                Url = url,
                Model = ReadLabel(fields.Optional("model")),
                Config = RemoteBinder.ReadConfig(fields.Optional("config")),
            };
        return map with { Headers = headers, TimeoutSeconds = timeout };
    }

    private static NormRequest? ReadNorm(Field? field)
    {
        if (field?.Object() is not { } fields)
        {
            return null;
        }

        var exponent = fields.Optional("p");
        var norm = new NormRequest
        {
            P = exponent is not null && JsonValues.ReadNumber(exponent.Value) is double.PositiveInfinity
                ? new() { Word = NormRequest.Infinity }
                : exponent?.Numeric(Shape.Number, NormRequest.Auto, NormRequest.Infinity),
            Weights = fields.Optional("weights")?.Numeric(Shape.Vector, NormRequest.Unknown),
            Matrix = fields.Optional("matrix")?.Numeric(Shape.Matrix, NormRequest.Unknown),
            Factor = fields.Optional("factor")?.Number(),
        };
        fields.RefuseTheRest();
        return norm;
    }

    private static OperatorsRequest? ReadOperators(Field? field, ArrayBinder arrays)
    {
        if (field?.Object() is not { } fields || fields.Type("constant", "polynomial", "features", "separable") is not { } type)
        {
            return null;
        }

        OperatorsRequest? operators = type switch
        {
            "constant" => new ConstantOperators(),
            "polynomial" => fields.Required("degree", "the highest degree of a monomial")?.Integer() is { } degree
                ? new PolynomialOperators { Degree = degree }
                : null,
            _ => (fields.Required("features", "an expression in x for the vector m(x)")?.Text(), arrays.ReadParameters(fields, [])) switch
            {
                (null, _) => null,
                var (text, parameters) when type == "features" => new FeatureOperators { Features = text, Parameters = parameters },
                var (text, parameters) => new SeparableOperators { Features = text, Parameters = parameters },
            },
        };
        var (bound, decrease) = (fields.Optional("bound")?.Number(), fields.Optional("decrease")?.Number());
        fields.RefuseTheRest();
        return operators is null ? null : operators with { Bound = bound, Decrease = decrease };
    }

    private double? ReadTimeLimit(Field? field)
    {
        var seconds = field?.Number();
        if (seconds > limits.Value.TimeLimitSeconds)
        {
            var setting = RequestLimits.Setting(nameof(RequestLimits.TimeLimitSeconds));
            field!.Refuse(FormattableString.Invariant($"Is over the limit of {limits.Value.TimeLimitSeconds} s ({setting})."));
        }

        return seconds;
    }

    private string? ReadLabel(Field? field)
    {
        var text = field?.Value.ValueKind == JsonValueKind.Number ? field.Value.GetRawText() : field?.Text();
        if (text?.Length > limits.Value.NameLength)
        {
            field!.Refuse(
                $"Is longer than {limits.Value.NameLength} characters ({RequestLimits.Setting(nameof(RequestLimits.NameLength))}).");
        }

        return text;
    }
}
