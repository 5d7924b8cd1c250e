namespace LpService.Solver.Acceleration;

/// <summary>A curve through a few points: Newton's polynomial, or Thiele's continued fraction, which can bend like a pole.</summary>
internal sealed class Interpolant(bool isRational)
{
    public const int MostPoints = 5;

    private readonly double[] _nodes = new double[MostPoints], _terms = new double[MostPoints];
    private int _count;

    /// <summary>The curve is most accurate near the first point.</summary>
    public void Fit(ReadOnlySpan<(double X, double Y)> points)
    {
        _count = 0;
        foreach (var (x, y) in points)
        {
            var term = y;
            for (var k = 0; k < _count; k++)
            {
                term = isRational ? (x - _nodes[k]) / (term - _terms[k]) : (term - _terms[k]) / (x - _nodes[k]);
            }

            if (double.IsFinite(term))
            {
                (_nodes[_count], _terms[_count]) = (x, term);
                _count++;
            }
        }
    }

    public double At(double x)
    {
        var value = _terms[_count - 1];
        for (var k = _count - 2; k >= 0; k--)
        {
            value = _terms[k] + (isRational ? (x - _nodes[k]) / value : (x - _nodes[k]) * value);
        }

        return value;
    }

    /// <summary>A change of sign on the way from the first point to <paramref name="end"/>, near ones first; NaN if none is seen.</summary>
    public double RootTowards(double end)
    {
        var (near, far, isPositive) = (_nodes[0], double.NaN, _terms[0] > 0);
        for (var halvings = 40; halvings >= 0 && double.IsNaN(far); halvings--)
        {
            var x = double.Lerp(_nodes[0], end, Math.ScaleB(1, -halvings));
            (near, far) = At(x) > 0 == isPositive || x == _nodes[0] ? (x, far) : (near, x);
        }

        while ((near / 2) + (far / 2) is var middle && middle > Math.Min(near, far) && middle < Math.Max(near, far))
        {
            (near, far) = At(middle) > 0 == isPositive ? (middle, far) : (near, middle);
        }

        return Math.Abs(At(near)) < Math.Abs(At(far)) && near != _nodes[0] ? near : far;
    }
}
