using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Proofs.Local;

namespace LpService.Solver.Proofs.Global;

/// <summary>
/// Branch and prune. At all times, also after an exception, every fixed point of the domain is in an enclosure that was found or in a
/// cell that is still open; and the enclosures do not meet, so they hold different fixed points.
/// </summary>
internal sealed class Subdivision
{
    /// <summary>
    /// A box this small is near a fixed point, and only so many are cut further: around a multiple root they have no end.
    /// </summary>
    private const double FineSize = 1e-6;
    private const int MostFineCuts = 4000;

    /// <summary>Likewise along a jump or a pole, where a box has no bounded Jacobian.</summary>
    private const int MostRoughCuts = 30_000;

    /// <summary>Beside a multiple root many fine boxes are regular, and a proof that fails costs as much as dozens of boxes.</summary>
    private const int MostFailures = 200;

    /// <summary>A box that pruning has shrunk by this factor is pruned again before it is cut.</summary>
    private const double GoodShrinkage = 0.5;

    /// <summary>A continuum is left in about a thousandth of the domain at a time.</summary>
    private const int DepthOfContinuum = 10;

    /// <summary>Wide boxes go first, so that no one spot takes all the effort, until those that wait have this many sides in all.</summary>
    private const int MostSidesWaiting = 500_000;

    private readonly IntervalFormula _formula;
    private readonly Prover _prover;
    private readonly Resolution _resolution;
    private readonly ContinuumProbe _continuum;
    private readonly LinkedList<Cell> _waiting = [];
    private readonly List<Cell> _specks = [], _abandoned = [];
    private readonly List<Proof> _found = [];
    private int _fineCuts, _roughCuts, _failures;

    public Subdivision(IntervalFormula formula, Prover prover, IntervalArray domain)
    {
        _formula = formula;
        _prover = prover;
        _resolution = new Resolution(domain);
        _continuum = new ContinuumProbe(formula, _resolution);
        _waiting.AddFirst(new Cell(domain, 0, 0));
    }

    /// <summary>Each meets the domain.</summary>
    public IReadOnlyList<Proof> Found => _found;

    public IEnumerable<Cell> Open => _waiting.Concat(_specks).Concat(_abandoned);

    /// <summary>Whether a cell on which f is defined was left open because a continuum seems to pass by it.</summary>
    public bool HasMetContinuum { get; private set; }

    /// <summary>The share of the tree of bisections that needs no more work.</summary>
    public double Settled { get; private set; }

    /// <summary>The box that <see cref="Step"/> will examine, or null if there is none.</summary>
    public IntervalArray? Next => _waiting.First?.Value.Box;

    public void Step()
    {
        var cell = _waiting.First!.Value;
        var pruning = Pruning.Of(_formula, cell.Box);
        var successors = pruning is null ? [] : Successors(cell, pruning);
        _waiting.RemoveFirst();
        Settled += successors.Length == 0 ? cell.Share : 0;
        foreach (var successor in successors)
        {
            var isUrgent = successors.Length == 1 || _waiting.Count * cell.Box.Length > MostSidesWaiting;
            _ = isUrgent ? _waiting.AddFirst(successor) : _waiting.AddLast(successor);
        }
    }

    /// <summary>
    /// Once no box is waiting: turns clusters of the finest cells into enclosures, where a fixed point can be proved in them.
    /// </summary>
    public void EncloseClusters() => new Clusters(_formula, _prover, _resolution).Enclose(_specks, _abandoned, _found);

    private Cell[] Successors(Cell cell, Pruning pruning)
    {
        var left = cell with { Box = pruning.Box };
        var size = _resolution.Size(left.Box);
        var isFine = size <= FineSize;
        if (pruning.IsRegular && (pruning.IsPromising || (isFine && _failures < MostFailures)))
        {
            if (TryEncloseOnly(left.Box))
            {
                return [];
            }

            _failures++;
        }

        var coordinate = ChooseCoordinate(pruning);
        var couldBeCut = coordinate >= 0 || Enumerable.Range(0, cell.Box.Length).Any(i => _resolution.CanCut(cell.Box, i));
        if (couldBeCut && (coordinate < 0 || size < GoodShrinkage * _resolution.Size(cell.Box)))
        {
            return [left];
        }

        if (!pruning.IsRegular && (cell.Depth >= DepthOfContinuum || isFine) && _continuum.PassesBy(left.Box))
        {
            _abandoned.Add(left);
            HasMetContinuum |= pruning.Jacobian is not null;
            return [];
        }

        var isRough = pruning.Jacobian is not { IsBounded: true };
        if (coordinate < 0 || (isFine && ++_fineCuts > MostFineCuts) || (isRough && ++_roughCuts > MostRoughCuts))
        {
            _specks.Add(left);
            return [];
        }

        var (low, high) = left.Bisect(coordinate);
        return [low, high];
    }

    // If g is injective on a box that holds both this one and an enclosure, this one has no fixed point but the enclosure's.
    private bool TryEncloseOnly(IntervalArray box)
    {
        var krawczyk = new KrawczykTest(_formula);
        if (_prover.Prove(box.Middle()) is not { } proof || !krawczyk.IsInjectiveOn(box.Hull(proof.Box)))
        {
            return false;
        }

        if (!proof.Box.Meets(box))
        {
            return true;
        }

        var twins = _found.FindAll(earlier => earlier.Box.Meets(proof.Box));
        if (twins.Count == 0)
        {
            _found.Add(proof);
        }

        return twins.Count == 0 || twins.Exists(twin => krawczyk.IsInjectiveOn(twin.Box.Hull(proof.Box)));
    }

    // The coordinate with the largest share in the widths of the equations (the relative smear), leaning to the longer sides.
    private int ChooseCoordinate(Pruning pruning)
    {
        var box = pruning.Box;
        var smear = new double[box.Length];
        foreach (var row in pruning.Jacobian is { IsBounded: true } jacobian ? jacobian.Rows : [])
        {
            var (_, whole) = row.Split(-1, j => Interval.Within(box[j].Width));
            for (var k = 0; k < row.Count && whole is { IsBounded: true, Upper: > 0 }; k++)
            {
                smear[row.Column(k)] += row.Entry(k).Magnitude * box[row.Column(k)].Width / whole.Upper;
            }
        }

        const double LeastSmear = 1e-2;
        return Enumerable.Range(0, box.Length)
            .Where(i => _resolution.CanCut(box, i))
            .DefaultIfEmpty(-1)
            .MaxBy(i => i < 0 ? 0 : (LeastSmear + smear[i]) * Math.Sqrt(_resolution.Size(box, i)));
    }
}
