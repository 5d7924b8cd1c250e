namespace LpService.Solver;

/// <summary>One stage of the plan, running: the against-hope loop over its family, fed with evaluations of f.</summary>
internal sealed class CutStage
{
    private static readonly double Depth = AnalyticCentre.Knob("DEPTH", 0.5);

    private readonly SolveContext _context;
    private readonly ICuttingPlane _plane;
    private readonly AgainstHopeLoop _loop;
    private readonly Cut _cut;
    private readonly int _coefficients;
    private int _read;

    private CutStage(SolveContext context, Stage stage, IOperatorFamily family)
    {
        (_context, Stage, _cut, _coefficients) = (context, stage, new Cut(context.Dimension), family.Coefficients);
        _plane = stage.Source == PointSource.Ellipsoid
            ? new Ellipsoid(family, context.Cancellation)
            : new AnalyticCentre(family, context.Cores, context.Cancellation);
        _loop = new AgainstHopeLoop(family, _plane);
    }

    public Stage Stage { get; }

    /// <summary>Null if the domain is a single point, which leaves no unknowns.</summary>
    public static CutStage? Open(SolveContext context, Stage stage) =>
        context.Set.Lower.AsSpan().SequenceEqual(context.Set.Upper) ? null : new(context, stage, Family(context, stage));

    /// <summary>Writes the next point. False once the region is empty or stalled.</summary>
    public bool TryPropose(Span<double> point)
    {
        if (Stage.IsDeclared)
        {
            ReadHistory(most: 100 + (8 * _coefficients));
        }

        var response = _loop.Propose();
        response?.Point.CopyTo(point);
        return response is not null;
    }

    /// <summary>Takes the answer to a proposal, real or guessed.</summary>
    public void Learn(Cut cut)
    {
        _loop.Learn(cut);
        _read = cut.Kind == CutKind.Response ? _context.Evaluator.Calls : _read;
    }

    /// <summary>The cuts' multipliers. It ends the stage.</summary>
    public IReadOnlyList<(Cut Cut, double Weight)> Support()
    {
        if (_plane is AnalyticCentre centre)
        {
            return centre.Multipliers();
        }

        // An ellipsoid keeps no cuts, so an analytic centre weighs its evaluations afresh.
        var weigher = Open(_context, Stage with { Source = PointSource.CuttingPlane })!;
        try
        {
            weigher.ReadHistory(most: _loop.State == RegionState.Open ? 100 + (8 * _coefficients) : int.MaxValue);
            weigher._plane.Recentre();
        }
        catch (OperationCanceledException)
        {
            // The cuts read so far still give a distribution.
        }

        return weigher.Support();
    }

    private static IOperatorFamily Family(SolveContext context, Stage stage)
    {
        var (set, depth) = (context.Set, stage.IsDeclared ? Depth : 0);
        return stage.Family switch
        {
            FamilyKind.Known => new MomentFamily(set, new NormAxes(set, context.Norm.Weights, context.Norm.Matrix), stage.Degree, false, depth),

            // With no weights given, the box's own proportions are the best guess.
            FamilyKind.FreeWeights => new MomentFamily(set, new NormAxes(set, ReciprocalWidths(set), null), stage.Degree, true, depth),
            _ => new PolynomialFamily(set, stage.Degree, context.Cancellation),
        };
    }

    // Powers of two, so that scaling a point by them is exact.
    private static double[] ReciprocalWidths(ConvexSet set) =>
        [.. set.Lower.Zip(set.Upper, (low, high) => high > low ? Math.ScaleB(1, -Math.Max(-1000, Math.ILogB(high - low))) : 1)];

    // Every evaluation is a valid cut, whoever made it. Finite-difference probes only repeat the cut at their base point.
    private void ReadHistory(int most)
    {
        var history = _context.Evaluator.History;
        for (_read = Math.Max(_read, Math.Max(history.Oldest, history.Count - most)); _read < history.Count; _read++)
        {
            if (history.Source(_read) != PointSource.Jacobian && history.IsFinite(_read))
            {
                _cut.Set(CutKind.Response, history.Point(_read), history.Image(_read));
                _loop.Offer(_cut);
            }
        }
    }
}
