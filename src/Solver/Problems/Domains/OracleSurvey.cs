using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>
/// Finds where an oracle's set is, from its radius alone. The cuts so far make a polytope around the set. The oracle is asked
/// about that polytope's analytic centre and about points on each axis through it; a refusal is another cut, and when all are
/// accepted the polytope has the set's place and shape. Where cuts close to within rounding, the survey goes on in that flat.
/// </summary>
internal sealed class OracleSurvey
{
    /// <summary>A survey takes d² memory and d³ time a cut. Beyond this size it is made only if there is no other way to a point.</summary>
    private const int MostDimensionsWorthSurveying = 500;

    private readonly CheckedOracle _oracle;
    private readonly int _dimension;
    private readonly List<Halfspace> _cube;
    private readonly List<Halfspace> _rows;
    private readonly List<Halfspace> _flats = [];
    private readonly List<double[]> _accepted = [];
    private AnalyticPoint _centre;

    // A point of the flat, once there is one; an accepted point when there is one of those.
    private double[]? _anchor;

    private OracleSurvey(CheckedOracle oracle)
    {
        (_oracle, _dimension) = (oracle, oracle.Dimension);
        var normals = Enumerable.Range(0, 2 * _dimension).Select(k => Geometry.Axis(_dimension, k / 2, Side(k)));
        _cube = [.. normals.Select(normal => new Halfspace(normal, oracle.Radius))];
        _rows = [.. _cube];
        _centre = new(_rows, new double[_dimension], Geometry.Identity(_dimension));
    }

    /// <exception cref="MapException">No point of the set can be found, or the oracle contradicts itself.</exception>
    public static ConvexSet Open(CheckedOracle oracle)
    {
        var origin = new double[oracle.Dimension];
        if (oracle.Radius == 0)
        {
            return oracle.Ask(origin) is null ? new BoxSet(origin, origin) : throw NoPoint(origin);
        }

        if (oracle.Dimension > MostDimensionsWorthSurveying && oracle.Ask(origin) is null)
        {
            var (lower, upper) = Cube(oracle);
            return new OracleSet(oracle, origin, new(lower, upper, origin, [], []));
        }

        var survey = new OracleSurvey(oracle);
        survey.Enclose();
        var centre = survey.ChooseCentre();
        return new OracleSet(oracle, centre, survey.Outline(centre));
    }

    private static (double[] Lower, double[] Upper) Cube(CheckedOracle oracle) =>
        ([.. Enumerable.Repeat(-oracle.Radius, oracle.Dimension)], [.. Enumerable.Repeat(oracle.Radius, oracle.Dimension)]);

    private static int Side(int probe) => probe % 2 == 0 ? 1 : -1;

    private static MapException NoPoint(double[] last) => new(
        $"The oracle accepted no point: its cuts closed in on {Geometry.Describe(last)}. The set is empty, lies beyond the radius, " +
        "or is flat. Check that normals point outward. For a flat set, accept points within a tolerance such as 1e-12 of it, " +
        "or describe it as a polytope.");

    private void Enclose()
    {
        var (probe, run, moved, budget) = (0, 0, true, new WorkBudget(WorkBudget.Standard / 8));
        for (var calls = 0L; run < 2 * _centre.Axes.Length && probe < 12 * _dimension && calls < 2000L * (_dimension + 1); calls++)
        {
            // In hundreds of dimensions each cut is costly, and a rough outline will do once there is a point to start from.
            var isOverBudget = moved && _accepted.Count > 0 && !budget.Spend(4L * _rows.Count * _dimension * _dimension);
            if (isOverBudget || (moved && !Recentre()))
            {
                return;
            }

            // The centre itself is asked about until the set has been found.
            double[] point = [.. _centre.Point];
            var searching = _accepted.Count == 0 && run == 0;
            Geometry.AddScaled(point, searching ? 0 : 0.5 * Side(probe), _centre.Axes[probe / 2 % _centre.Axes.Length]);
            var cut = Ask(point);
            moved = cut is not null && !IsNearMiss(cut, point);
            if (moved)
            {
                Cut(cut!);
            }

            (probe, run) = moved ? (probe, 0) : searching && cut is null ? (probe, run) : (probe + 1, run + 1);
        }
    }

    private Halfspace? Ask(double[] point)
    {
        var isLanding = _anchor is not null && _accepted.Count == 0;
        var cut = isLanding ? Land(point) : _anchor is null ? _oracle.Ask(point) : _oracle.AskWithinRounding(point, _anchor);
        if (cut is null)
        {
            _anchor = _anchor is null ? null : point;
            _centre = isLanding ? new(_rows, [.. point], _centre.Axes) : _centre;
            _accepted.Add(point);
        }

        return cut;
    }

    // Cuts place a flat only to within many ulps. This gallops across it in one coordinate, and bisects once it has overshot.
    private Halfspace? Land(double[] point)
    {
        var cut = _oracle.Ask(point);
        if (cut is null || !IsNearMiss(cut, point))
        {
            return cut;
        }

        var i = Enumerable.Range(0, _dimension).MaxBy(k => Math.Abs(cut.Normal[k]) * (Math.Abs(point[k]) + double.Epsilon));
        var stride = Rounding.Epsilon * Math.Max(Math.Abs(point[i]), 1e-20 * _oracle.Radius);
        double low = double.NegativeInfinity, high = double.PositiveInfinity;
        for (var attempt = 0; attempt < 30 && cut is not null && cut.Normal[i] != 0 && IsNearMiss(cut, point); attempt++, stride *= 2)
        {
            (low, high) = cut.Normal[i] > 0 ? (low, point[i]) : (point[i], high);
            point[i] = double.IsFinite(high - low) ? (low + high) / 2 : point[i] - Math.CopySign(stride, cut.Normal[i]);
            cut = _oracle.Ask(point);
        }

        return cut;
    }

    // Until a point is accepted the anchor may lie outside the set, so only a cut's direction tells whether it is the flat's.
    private bool IsNearMiss(Halfspace cut, double[] point) => _anchor is not null && (_accepted.Count > 0
        ? _oracle.IsNearMiss(cut, point, _anchor)
        : _centre.Axes.All(axis => Math.Abs(cut.Dot(axis)) <= 1e-6 * cut.Length * Vectors.Length(axis)));

    private void Cut(Halfspace cut)
    {
        if (_rows.Count >= 20 + (8 * _dimension))
        {
            _rows.RemoveAt(Enumerable.Range(0, _rows.Count).Where(i => !_cube.Contains(_rows[i])).MinBy(_centre.Leverage));
        }

        _rows.Add(cut);
        _centre.Retreat(cut, 0.75);
    }

    // False when no direction is left to survey.
    private bool Recentre()
    {
        while (true)
        {
            var centred = _centre.Centre(0.3, 20, _oracle.CancellationToken);
            var nearest = _rows.MinBy(SlackInUlps);
            if (nearest is null || !(SlackInUlps(nearest) <= 2))
            {
                return centred;
            }

            Flatten(nearest);
            if (_centre.Axes.Length == 0)
            {
                return false;
            }
        }
    }

    private double SlackInUlps(Halfspace row) =>
        -row.Excess(_centre.Point) / (Rounding.Epsilon * Math.Max(row.Magnitude(_centre.Point), 1e-6 * _oracle.Radius));

    private void Flatten(Halfspace row)
    {
        // Doubles crowd without end at zero, so cuts never close on it exactly.
        double[] point = [.. _centre.Point.Select(entry => Math.Abs(entry) < 1e-20 * _oracle.Radius ? 0 : entry)];
        _flats.Add(row);
        _anchor = _accepted.LastOrDefault() ?? [.. point];

        var axes = new AffineHull(_flats, [.. point.Select(_ => 1.0)]).Directions;
        _rows.RemoveAll(other => SlackInUlps(other) <= 2 || axes.All(axis => Math.Abs(other.Dot(axis)) < 1e-12));
        _centre = new(_rows, point, axes);
    }

    private double[] ChooseCentre()
    {
        double[] centre = [.. _centre.Point];
        if (Ask(centre) is null)
        {
            return centre;
        }

        if (_accepted.Count == 0)
        {
            throw NoPoint(_centre.Point);
        }

        double[] mean = [.. Enumerable.Range(0, _dimension).Select(i => _accepted.TakeLast(2 * _dimension).Average(point => point[i]))];
        return Ask(mean) is null ? mean : _accepted[^1];
    }

    // The cuts within their own bounding box, which costs no calls; within the cube of the radius where that would take long.
    private OuterPolytope Outline(double[] centre)
    {
        Halfspace[] cuts = [.. _rows.Except(_cube)], flats = [.. _flats.Select(flat => flat with { Offset = flat.Dot(centre) })];
        var (lower, upper) = Cube(_oracle);
        if (cuts.Length + flats.Length > 0)
        {
            try
            {
                Halfspace[] rows = [.. _cube, .. cuts, .. flats, .. flats.Select(flat => flat.Opposite())];
                var survey = new PolytopeSurvey(rows, centre, new WorkBudget(WorkBudget.Standard / 10));
                (lower, upper) = (survey.Lower, survey.Upper);
            }
            catch (InvalidProblemException)
            {
                _oracle.CancellationToken.ThrowIfCancellationRequested();
            }
        }

        for (var i = 0; i < _dimension; i++)
        {
            (lower[i], upper[i]) = lower[i] == upper[i]
                ? (centre[i], centre[i])
                : (Math.Min(lower[i], centre[i]), Math.Max(upper[i], centre[i]));
        }

        return new(lower, upper, centre, cuts, flats);
    }
}
