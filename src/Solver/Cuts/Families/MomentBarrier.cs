using System.Numerics.Tensors;
using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Families;

/// <summary>
/// The moments m₀…mₚ₋₁ belong to a measure on an interval exactly when E[(u − low)·q(u)²] and E[(high − u)·q(u)²] are nonnegative
/// for every q of degree below p/2. This is the log-determinant of those two Hankel matrices, for each coordinate. It works
/// with their orthonormal polynomials q, and so never squares their condition numbers.
/// </summary>
internal sealed class MomentBarrier : IBarrier
{
    private readonly MomentFrame _frame;
    private readonly int _p, _half;
    private readonly double[] _polynomials, _masses, _moments, _localised, _product, _square, _root;

    public MomentBarrier(MomentFrame frame)
    {
        (_frame, _p, _half) = (frame, frame.Degree, frame.Degree / 2);
        (_polynomials, _masses) = (new double[2 * frame.Count * _half * _half], new double[frame.Count]);
        (_moments, _localised, _product) = (new double[_p], new double[_p], new double[_p]);
        (_square, _root) = (new double[_half * _half], new double[frame.Block * frame.Block]);
    }

    public int Terms => _frame.Count * _p;

    // Free masses form a cone, which is centred by the term −‖masses‖²/2.
    public bool HasCollapsed => _frame.HasFreeMasses && Vectors.Largest(_masses) < 1e-3;

    private int Skipped => _p - _frame.Block;

    public bool MoveTo(ReadOnlySpan<double> y) => FirstFailure(y) is null;

    public double? Separate(ReadOnlySpan<double> y, Span<double> row)
    {
        row.Clear();
        if (FirstFailure(y) is var (side, degree))
        {
            Array.Clear(_product);
            AddProduct(side, degree, degree, 1);
            _product.AsSpan(Skipped).CopyTo(_frame.BlockOf(row, side / 2));
            return Skipped * _product[0];
        }

        // The largest true mass can be taken as 1, which keeps an ellipsoid away from the cone's apex.
        if (_frame.HasFreeMasses && TensorPrimitives.Sum<double>(_masses) < 0.5)
        {
            for (var i = 0; i < _frame.Count; i++)
            {
                row[i * _p] = 1;
            }

            return -0.5;
        }

        return null;
    }

    public void AddGradient(Span<double> gradient)
    {
        for (var i = 0; i < _frame.Count; i++)
        {
            Array.Clear(_product);
            _product[0] = -_masses[i];
            for (var a = 0; a < _half; a++)
            {
                AddProduct(2 * i, a, a, 1);
                AddProduct((2 * i) + 1, a, a, 1);
            }

            var block = _frame.BlockOf(gradient, i);
            for (var k = 0; k < block.Length; k++)
            {
                block[k] += _product[Skipped + k];
            }
        }
    }

    public int WriteRoot(PaddedMatrix root)
    {
        var block = _frame.Block;
        for (var i = 0; i < _frame.Count; i++)
        {
            Array.Clear(_root);
            _root[0] = _frame.HasFreeMasses ? 1 : 0;
            for (var side = 2 * i; side < (2 * i) + 2; side++)
            {
                AbsorbSide(side);
            }

            for (var k = 0; k < block; k++)
            {
                _root.AsSpan(k * block, block).CopyTo(_frame.BlockOf(root[(i * block) + k], i));
            }
        }

        return block - 1;
    }

    public (double Slope, double Curvature) Along(ReadOnlySpan<double> direction, Span<double> rates)
    {
        double slope = 0, curvature = 0;
        for (var i = 0; i < _frame.Count; i++)
        {
            _frame.Read(direction, i, _moments, isPoint: false);
            (slope, curvature) = (slope + (_masses[i] * _moments[0]), curvature + (_moments[0] * _moments[0]));
            for (var side = 2 * i; side < (2 * i) + 2; side++)
            {
                Localise(side);
                for (var a = 0; a < _half; a++)
                {
                    Apply(Polynomial(side, a));
                    for (var b = 0; b <= a; b++)
                    {
                        _square[(a * _half) + b] = _square[(b * _half) + a] = Dot(Polynomial(side, b), _product);
                    }
                }

                SmallMatrices.Eigenvalues(_square, rates.Slice(side * _half, _half));
            }
        }

        return (slope, curvature);
    }

    private static double Dot(ReadOnlySpan<double> polynomial, ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var k = 0; k < polynomial.Length; k++)
        {
            sum += polynomial[k] * values[k];
        }

        return sum;
    }

    // The side (2·coordinate, plus 1 for the high end) and degree of the first polynomial whose square has no positive mean.
    private (int Side, int Degree)? FirstFailure(ReadOnlySpan<double> y)
    {
        for (var i = 0; i < _frame.Count; i++)
        {
            _frame.Read(y, i, _moments, isPoint: true);
            _masses[i] = _moments[0];
            for (var side = 2 * i; side < (2 * i) + 2; side++)
            {
                Localise(side);
                for (var degree = 0; degree < _half; degree++)
                {
                    if (!TryOrthonormalise(side, degree))
                    {
                        return (side, degree);
                    }
                }
            }
        }

        return null;
    }

    // Gram–Schmidt on u^degree: one row of the inverse of the Hankel matrix's Cholesky factor.
    private bool TryOrthonormalise(int side, int degree)
    {
        var polynomial = Polynomial(side, degree);
        polynomial.Clear();
        polynomial[degree] = 1;
        var square = _localised[2 * degree];
        for (var b = 0; b < degree; b++)
        {
            var lower = Polynomial(side, b);
            var overlap = Dot(lower, _localised.AsSpan(degree));
            square -= overlap * overlap;
            for (var k = 0; k <= b; k++)
            {
                polynomial[k] -= overlap * lower[k];
            }
        }

        if (square is not (> 0 and < double.PositiveInfinity))
        {
            return false;
        }

        var scale = 1 / Math.Sqrt(square);
        foreach (ref var coefficient in polynomial)
        {
            coefficient *= scale;
        }

        return true;
    }

    private void AbsorbSide(int side)
    {
        for (var a = 0; a < _half; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                Array.Clear(_product);
                AddProduct(side, a, b, a == b ? 1 : Math.Sqrt(2));
                SmallMatrices.AbsorbRow(_root, _product.AsSpan(Skipped));
            }
        }
    }

    private Span<double> Polynomial(int side, int degree) => _polynomials.AsSpan(((side * _half) + degree) * _half, degree + 1);

    // localised[k] = E[distance to the end·uᵏ].
    private void Localise(int side)
    {
        var (reach, sign) = _frame.Edge(side);
        for (var k = 0; k < _p - 1; k++)
        {
            _localised[k] = (reach * _moments[k]) + (sign * _moments[k + 1]);
        }
    }

    // product = Hankel(localised)·polynomial, as far as the polynomial's degree.
    private void Apply(ReadOnlySpan<double> polynomial)
    {
        for (var k = 0; k < polynomial.Length; k++)
        {
            _product[k] = Dot(polynomial, _localised.AsSpan(k));
        }
    }

    // product += weight·(distance to the end)·q_a·q_b.
    private void AddProduct(int side, int a, int b, double weight)
    {
        var (reach, sign) = _frame.Edge(side);
        ReadOnlySpan<double> first = Polynomial(side, a), second = Polynomial(side, b);
        for (var j = 0; j < first.Length; j++)
        {
            for (var k = 0; k < second.Length; k++)
            {
                var term = weight * first[j] * second[k];
                _product[j + k] += reach * term;
                _product[j + k + 1] += sign * term;
            }
        }
    }
}
