namespace LpService.Solver;

/// <summary>
/// Finds where an oracle's set is, from its radius alone. The cuts so far make a polytope around the set. The oracle is asked
/// about that polytope's analytic centre and about points on each axis through it; a refusal is another cut, and when all are
/// accepted the polytope has the set's place and shape.
/// </summary>
internal sealed class OracleSurvey
{
    private readonly CheckedOracle _oracle;
    private readonly int _dimension;
    private readonly List<Halfspace> _rows;
    private readonly AnalyticPoint _centre;
    private readonly Queue<double[]> _accepted = [];

    private OracleSurvey(CheckedOracle oracle)
    {
        (_oracle, _dimension) = (oracle, oracle.Dimension);
        _rows = [.. Enumerable.Range(0, 2 * _dimension).Select(k => new Halfspace(Geometry.Axis(_dimension, k / 2, Side(k)), oracle.Radius))];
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

        var survey = new OracleSurvey(oracle);
        survey.Enclose();
        var centre = survey.ChooseCentre();
        var (lower, upper) = survey.Box(centre);
        return new OracleSet(oracle, centre, new OuterPolytope(lower, upper, centre, survey._rows.Skip(2 * oracle.Dimension)));
    }

    private static int Side(int probe) => probe % 2 == 0 ? 1 : -1;

    private static MapException NoPoint(double[] last) => new(
        $"The oracle accepted no point: its cuts closed in on {Geometry.Describe(last)}. The set is empty, lies beyond the radius, or is flat. " +
        "Check that normals point outward. For a flat set, accept points within a tolerance such as 1e-12 of it, or describe it as a polytope.");

    private void Enclose()
    {
        var (probe, run, moved) = (0, 0, true);
        for (var calls = 0L; run < 2 * _dimension && probe < 12 * _dimension && calls < 2000L * (_dimension + 1); calls++)
        {
            if (moved && !Recentre())
            {
                return;
            }

            // The centre itself is asked about until the set has been found.
            double[] point = [.. _centre.Point];
            var searching = _accepted.Count == 0;
            Geometry.AddScaled(point, searching ? 0 : 0.5 * Side(probe), _centre.Axes[probe / 2 % _dimension]);
            var cut = _oracle.Ask(point);
            moved = cut is not null;
            if (cut is not null)
            {
                Prune();
                _rows.Add(cut);
                _centre.Retreat(cut, 0.75);
                run = 0;
            }
            else
            {
                Remember(point);
                (probe, run) = searching ? (probe, run) : (probe + 1, run + 1);
            }
        }
    }

    // False once the polytope is thinner than doubles resolve.
    private bool Recentre() => _centre.Centre(0.3, 20, _oracle.CancellationToken)
        && _rows.TrueForAll(row => -row.Excess(_centre.Point) > Rounding.Epsilon * Math.Max(row.Magnitude(_centre.Point), 1e-6 * _oracle.Radius));

    private void Prune()
    {
        if (_rows.Count >= 20 + (8 * _dimension))
        {
            _rows.RemoveAt(Enumerable.Range(2 * _dimension, _rows.Count - (2 * _dimension)).MinBy(_centre.Leverage));
        }
    }

    private void Remember(double[] point)
    {
        _accepted.Enqueue(point);
        if (_accepted.Count > 2 * _dimension)
        {
            _accepted.Dequeue();
        }
    }

    private double[] ChooseCentre()
    {
        if (_accepted.Count == 0)
        {
            throw NoPoint(_centre.Point);
        }

        double[] mean = [.. Enumerable.Range(0, _dimension).Select(i => _accepted.Average(point => point[i]))];
        return _oracle.Ask(_centre.Point) is null ? _centre.Point : _oracle.Ask(mean) is null ? mean : _accepted.Last();
    }

    // The bounding box of the cuts, which costs no calls; the cube of the radius where that would take long.
    private (double[] Lower, double[] Upper) Box(double[] centre)
    {
        double[] lower = [.. centre.Select(_ => -_oracle.Radius)], upper = [.. centre.Select(_ => _oracle.Radius)];
        if (_rows.Count > 2 * _dimension)
        {
            try
            {
                var survey = new PolytopeSurvey(_rows, centre, new WorkBudget(WorkBudget.Standard / 10));
                (lower, upper) = (survey.Lower, survey.Upper);
            }
            catch (InvalidProblemException)
            {
                _oracle.CancellationToken.ThrowIfCancellationRequested();
            }
        }

        return ([.. lower.Zip(centre, Math.Min)], [.. upper.Zip(centre, Math.Max)]);
    }
}
