namespace LpService.Solver;

/// <summary>One stage of the plan, running: the against-hope loop over its family, fed with evaluations of f.</summary>
internal sealed class CutStage
{
    /// <summary>Deeper cuts save evaluations. At 1 an isometry would leave its fixed point no margin against rounding.</summary>
    private const double Depth = 0.9;

    /// <summary>The share of its width that a padded box gains on each side.</summary>
    private const double Padding = 0.25;

    private const int MostReadings = 8;

    private readonly SolveContext _context;
    private readonly ICuttingPlane _plane;
    private readonly AgainstHopeLoop _loop;
    private readonly Cut _cut;
    private readonly IPotentialFamily _family;
    private int _read, _guessesInARow;

    private CutStage(SolveContext context, Stage stage, IPotentialFamily family)
    {
        (_context, Stage, _cut, _family) = (context, stage, new Cut(context.Dimension), family);
        _plane = context.OpenPlane(stage.Source, family);
        _loop = new AgainstHopeLoop(family, _plane);
    }

    public Stage Stage { get; }

    private int RecentCuts => 100 + (8 * _family.Coefficients);

    /// <summary>Null if the domain is a single point, which leaves no unknowns.</summary>
    public static CutStage? Open(SolveContext context, Stage stage) =>
        context.Set.Lower.AsSpan().SequenceEqual(context.Set.Upper) ? null : new(context, stage, Family(context, stage));

    /// <summary>Writes the next point. False once the region is empty or stalled.</summary>
    public bool TryPropose(Span<double> point)
    {
        // Guesses that keep leading to NaN have cut the answer away.
        if ((Stage.IsPadded && _context.Violations.Feasibility is not null) || _guessesInARow > 8 + (2 * _context.Dimension))
        {
            return false;
        }

        // The monomials' frame follows their own responses, and could not resolve cuts made on a finer scale.
        if (Stage is { IsDeclared: true, Radius: null, Family: not FamilyKind.Monomials })
        {
            ReadHistory(RecentCuts);
        }

        var response = _loop.Propose();
        response?.Point.CopyTo(point);
        return response is not null;
    }

    /// <summary>Takes the answer to a proposal, real or guessed.</summary>
    public void Learn(Cut cut)
    {
        if (!_context.Set.IsBox || !_context.Set.Contains(cut.Other))
        {
            _family.Apply(cut.Point, _cut.Other);
            cut.ForgiveRounding(_cut.Other);
        }

        _loop.Learn(cut);
        (_read, _guessesInARow) = cut.Kind == CutKind.Response ? (_context.Evaluator.Calls, 0) : (_read, _guessesInARow + 1);
    }

    /// <summary>The cuts' multipliers. It ends the stage.</summary>
    public IReadOnlyList<(Cut Cut, double Weight)> Support()
    {
        if (_plane is AnalyticCentre centre)
        {
            return centre.Multipliers();
        }

        // An ellipsoid keeps no cuts, so an analytic centre weighs its evaluations afresh. It keeps only some at a time, and may
        // need several readings to see that they leave nothing.
        var weigher = Open(_context, Stage with { Source = PointSource.CuttingPlane })!;
        try
        {
            var isOver = _loop.State != RegionState.Open;
            for (var reading = 0; reading < (isOver ? MostReadings : 1) && weigher._plane.Recentre() == RegionState.Open; reading++)
            {
                weigher._read = 0;
                weigher.ReadHistory(isOver ? int.MaxValue : RecentCuts);
            }
        }
        catch (OperationCanceledException)
        {
            // The cuts read so far still give a distribution.
        }

        return weigher.Support();
    }

    private static IPotentialFamily Family(SolveContext context, Stage stage)
    {
        var (set, depth) = (context.Set, stage.IsDeclared ? Depth : 0);
        var (lower, upper) = Bounds(context, stage);
        return stage.Family switch
        {
            FamilyKind.Known =>
                new MomentFamily(set, new NormAxes(lower, upper, context.Norm.Weights, context.Norm.Matrix), stage.Degree, false, depth),

            // With no weights given, the box's own proportions are the best guess.
            FamilyKind.FreeWeights =>
                new MomentFamily(set, new NormAxes(lower, upper, ReciprocalWidths(set), null), stage.Degree, true, depth),
            _ => new PolynomialFamily(set, stage.Degree, context.Cancellation),
        };
    }

    private static (double[] Lower, double[] Upper) Bounds(SolveContext context, Stage stage)
    {
        double[] lower = [.. context.Set.Lower], upper = [.. context.Set.Upper];
        for (var i = 0; i < lower.Length; i++)
        {
            if (lower[i] < upper[i] && stage.Radius is { } radius)
            {
                (lower[i], upper[i]) = (context.Evaluator.Best.Point[i] - radius, context.Evaluator.Best.Point[i] + radius);
            }
            else if (stage.IsPadded)
            {
                var padding = Padding * (upper[i] - lower[i]);
                (lower[i], upper[i]) = (lower[i] - padding, upper[i] + padding);
            }
        }

        return (lower, upper);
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
