using LpService.Solver.Cuts.Families;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Problems.Domains;
using LpService.Solver.Problems.Maps;
using LpService.Solver.Problems.Norms;

namespace LpService.Solver.Cuts;

/// <summary>One stage of the plan, running: the against-hope loop over its family, fed with evaluations of f.</summary>
internal sealed class CutStage
{
    /// <summary>Deeper cuts save evaluations. At 1 an isometry would leave its fixed point no margin against rounding.</summary>
    private const double Depth = 0.9;

    /// <summary>The share of its width that a padded box gains on each side.</summary>
    private const double Padding = 0.25;

    private const int MostReadings = 8;

    private readonly ConvexSet _set, _box;
    private readonly Norm _norm;
    private readonly EvaluationHistory _history;
    private readonly PlaneFactory _planes;
    private readonly ICuttingPlane _plane;
    private readonly AgainstHopeLoop _loop;
    private readonly IPotentialFamily _family;
    private readonly Cut _recalled;
    private readonly double[] _gradient;
    private int _read, _guessesInARow;

    /// <param name="stage">What to search.</param>
    /// <param name="set">The domain, which is more than one point.</param>
    /// <param name="box">The bounded part of it in which to look for the fixed point.</param>
    /// <param name="norm">The promised norm.</param>
    /// <param name="history">The evaluations that other searches make, each of which is a valid cut too.</param>
    /// <param name="planes">Opens the cutting plane.</param>
    public CutStage(Stage stage, ConvexSet set, ConvexSet box, Norm norm, EvaluationHistory history, PlaneFactory planes)
    {
        Stage = stage;
        _set = set;
        _box = box;
        _norm = norm;
        _history = history;
        _planes = planes;
        _recalled = new Cut(set.Dimension);
        _gradient = new double[set.Dimension];
        _family = OpenFamily();
        _plane = planes.Open(stage.Source, _family);
        _loop = new AgainstHopeLoop(_family, _plane);
    }

    public Stage Stage { get; }

    private int RecentCuts => 100 + (8 * _family.Coefficients);

    /// <summary>Writes the next point. False once the region is empty or stalled.</summary>
    public bool TryPropose(Span<double> point)
    {
        // Guesses that keep leading to NaN have cut the answer away.
        if (_guessesInARow > 8 + (2 * _set.Dimension))
        {
            return false;
        }

        // The monomials' frame follows their own responses, and could not resolve cuts made on a finer scale.
        if (Stage is { IsDeclared: true, Neighbourhood: null, Family: not FamilyKind.Monomials })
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
        if (!_set.IsBox || !_set.Contains(cut.Image))
        {
            _family.Apply(cut.Point, _gradient);
            cut.ForgiveRounding(_gradient);
        }

        _loop.Learn(cut);
        (_read, _guessesInARow) = cut.Kind == CutKind.Response ? (_history.Count, 0) : (_read, _guessesInARow + 1);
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
        var weigher = new CutStage(Stage with { Source = PointSource.CuttingPlane }, _set, _box, _norm, _history, _planes);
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

    private IPotentialFamily OpenFamily()
    {
        var depth = Stage.IsDeclared ? Depth : 0;
        var (lower, upper) = Bounds();
        return Stage.Family switch
        {
            FamilyKind.Known => new MomentFamily(_set, new NormAxes(lower, upper, _norm.Weights, _norm.Matrix), Stage.Degree, false, depth),

            // With no weights given, the box's own proportions are the best guess.
            FamilyKind.FreeWeights =>
                new MomentFamily(_set, new NormAxes(lower, upper, ReciprocalWidths(_box), null), Stage.Degree, true, depth),
            _ => new PolynomialFamily(_box, Stage.Degree, _planes.Cancellation),
        };
    }

    private (double[] Lower, double[] Upper) Bounds()
    {
        double[] lower = [.. _box.Lower], upper = [.. _box.Upper];
        for (var i = 0; i < lower.Length; i++)
        {
            if (lower[i] < upper[i] && Stage.Neighbourhood is var (centre, radius))
            {
                (lower[i], upper[i]) = (centre[i] - radius, centre[i] + radius);
            }
            else if (Stage.IsPadded)
            {
                var padding = Padding * (upper[i] - lower[i]);
                lower[i] -= lower[i] == _set.Lower[i] ? padding : 0;
                upper[i] += upper[i] == _set.Upper[i] ? padding : 0;
            }
        }

        return (lower, upper);
    }

    // Powers of two, so that scaling a point by them is exact.
    private static double[] ReciprocalWidths(ConvexSet set) =>
        [.. set.Lower.Zip(set.Upper, (low, high) => high > low ? Math.ScaleB(1, -Math.Max(-1000, Math.ILogB(high - low))) : 1)];

    // Every evaluation is a valid cut, whoever made it. Finite-difference probes only repeat the cut at their base point, and a
    // residual that rounds to zero has no direction.
    private void ReadHistory(int most)
    {
        for (_read = Math.Max(_read, Math.Max(_history.Oldest, _history.Count - most)); _read < _history.Count; _read++)
        {
            var moves = _history.IsFinite(_read) && !_history.Point(_read).SequenceEqual(_history.Image(_read));
            if (moves && _history.Source(_read) != PointSource.Jacobian)
            {
                _recalled.SetResponse(_history.Point(_read), _history.Image(_read));
                _loop.Offer(_recalled);
            }
        }
    }
}
