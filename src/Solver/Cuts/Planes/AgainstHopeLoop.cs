namespace LpService.Solver.Cuts.Planes;

/// <summary>A convex set of operators, with the semi-separation oracle that answers any coefficients proposed for one.</summary>
internal interface IOperatorFamily : ICoefficientSpace
{
    /// <summary>
    /// Either sets the cut's point to a solution of the operator's variational inequality, as a <see cref="CutKind.Response"/>
    /// that still lacks its image, or fills the cut with a <see cref="CutKind.Separation"/>.
    /// </summary>
    void Respond(ReadOnlySpan<double> coefficients, Cut cut);
}

/// <summary>A family of gradients of potentials, each of which a fixed point may make decrease along f.</summary>
internal interface IPotentialFamily : IOperatorFamily
{
    /// <summary>Writes a positive multiple of G(x), for the operator last responded to.</summary>
    void Apply(ReadOnlySpan<double> x, Span<double> value);
}

/// <summary>
/// The loop behind every result of the paper. The cutting plane proposes an operator G, and the family answers with an x that
/// solves G's variational inequality, so that ⟨G(x), x − f(x)⟩ ≤ 0. The operator sought has ⟨G(x), x − f(x)⟩ &gt; 0 unless x is a
/// fixed point, so f(x) cuts G away. If nothing is left, the cuts' multipliers are a distribution that withstands the whole family.
/// </summary>
internal sealed class AgainstHopeLoop(IOperatorFamily family, ICuttingPlane plane, Action<Cut>? onSeparation = null)
{
    /// <summary>Answers in a row that leave the centre where it was. By then the same few points are being proposed again.</summary>
    private const int MostIdleCuts = 12;

    private readonly Cut _cut = new(family.CutDimension);
    private int _idleCuts;

    public RegionState State { get; private set; }

    /// <summary>The next response, for the caller to complete and <see cref="Learn"/>. Null once the region is not open.</summary>
    public Cut? Propose()
    {
        while (Recentre())
        {
            family.Respond(plane.Centre, _cut);
            if (_cut.Kind == CutKind.Response)
            {
                return _cut;
            }

            onSeparation?.Invoke(_cut);
            Learn(_cut);
        }

        return null;
    }

    /// <summary>Takes the answer to a proposal.</summary>
    public void Learn(Cut cut) => _idleCuts = Offer(cut) ? 0 : _idleCuts + 1;

    /// <summary>Takes any valid cut, and says whether it passed near the centre.</summary>
    public bool Offer(Cut cut) => Recentre() && plane.Add(cut);

    private bool Recentre()
    {
        State = _idleCuts > MostIdleCuts ? RegionState.Stalled : plane.Recentre();
        return State == RegionState.Open;
    }
}
