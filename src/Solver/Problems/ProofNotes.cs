namespace LpService.Solver.Problems;

/// <summary>Why a proof was not found.</summary>
internal enum ObstacleKind
{
    /// <summary>f is homogeneous, or commutes with a shift, so that fixed points come in lines.</summary>
    Line,

    /// <summary>I − J is singular, or too nearly so.</summary>
    Singular,

    /// <summary>The slopes on the sides of a kink have a singular matrix between them.</summary>
    Kink,

    Jump,

    /// <summary>A slope is infinite.</summary>
    Steep,

    /// <summary>An operation may be undefined.</summary>
    Undefined,

    NoRule,

    /// <summary>The compiler acted on a constant that rounding may have changed.</summary>
    RoundedConstant,

    TooLarge,

    /// <summary>Time ran out, or the caller cancelled.</summary>
    Interrupted,

    /// <summary>The fixed point that was proved is not in the domain.</summary>
    Outside,
}

/// <summary>Why a proof was not found, with the name and place of the operation at fault if there is one.</summary>
internal sealed record Obstacle(ObstacleKind Kind, string? Operation = null);

/// <summary>What an attempt at a proof showed, beyond the fields of the result.</summary>
internal sealed record ProofNotes
{
    /// <summary>Why there is no enclosure, or why it is not unique.</summary>
    public Obstacle? Obstacle { get; init; }

    /// <summary>Whether an enclosure reaches past a side of the domain's box, so that its fixed point may be just outside.</summary>
    public bool CrossesEdge { get; init; }

    /// <summary>Whether the distance bound rests on the declared factor.</summary>
    public bool AssumesFactor { get; init; }

    /// <summary>Whether the point is proved to be much further from the enclosure than was wanted.</summary>
    public bool IsFarOff { get; init; }

    /// <summary>Whether the distance that is proved is too large to say that the point is the fixed point.</summary>
    public bool IsLoose { get; init; }

    /// <summary>Whether the domain is proved to hold no fixed point.</summary>
    public bool IsDomainEmpty { get; init; }

    /// <summary>A proved fixed point of the domain, which the search did not find.</summary>
    public IReadOnlyList<double>? Elsewhere { get; init; }
}
