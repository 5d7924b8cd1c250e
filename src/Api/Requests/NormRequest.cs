using LpService.Solver;

namespace LpService.Api.Requests;

/// <summary>The promise ‖f(x) − f(y)‖ ≤ factor·‖x − y‖. A residual is checked whether or not the promise holds.</summary>
internal sealed record NormRequest
{
    public const string Auto = "auto";
    public const string Infinity = "inf";
    public const string Unknown = "unknown";

    /// <summary>
    /// An even integer up to 32, or "auto" (the default) for an unknown even one. Any other p ≥ 1, or "inf", is measured in
    /// but carries no guarantee. With unknown weights or an unknown matrix it is an upper bound.
    /// </summary>
    [Shapes(Shape.Number, Auto, Infinity)]
    public Numeric? P { get; init; }

    /// <summary>Positive weights w, for the p-norm of w∘v, or "unknown". Not together with matrix.</summary>
    [Shapes(Shape.Vector, Unknown)]
    public Numeric? Weights { get; init; }

    /// <summary>The rows of a matrix P of full column rank, for the p-norm of Pv, or "unknown". Not together with weights.</summary>
    [Shapes(Shape.Matrix, Unknown)]
    public Numeric? Matrix { get; init; }

    /// <summary>
    /// A Lipschitz constant in (0, 1]. Default 1. Below 1, and with a known norm, the result bounds the distance to the answer.
    /// </summary>
    public double? Factor { get; init; }

    public NormPromise ToPromise() => new()
    {
        P = P?.Word == Infinity ? double.PositiveInfinity : P?.Number,
        Weights = Weights?.Vector,
        Matrix = Matrix?.Matrix,
        UnknownWeights = Weights?.Word == Unknown,
        UnknownMatrix = Matrix?.Word == Unknown,
        Factor = Factor ?? 1,
    };
}
