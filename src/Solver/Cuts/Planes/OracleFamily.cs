using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Planes;

/// <summary>A caller's oracle as a family on the unit ball.</summary>
internal sealed class OracleFamily<TResponse> : IOperatorFamily
{
    private readonly ISemiSeparationOracle<TResponse> _oracle;
    private readonly double _radius, _tolerance;
    private readonly int _maxQueries;
    private readonly double[] _y, _column;
    private readonly NearestMixture<(GoodEnoughResponse<TResponse>? Answer, double[] Column)> _certificate;

    public OracleFamily(ISemiSeparationOracle<TResponse> oracle, int dimension, double radius, double tolerance, int maxQueries)
    {
        (_oracle, _radius, _tolerance, _maxQueries) = (oracle, radius, tolerance, maxQueries);
        (_y, _column, _certificate, Barrier) =
            (new double[dimension], new double[dimension + 1], new(dimension + 1), new ConeBarrier(dimension));

        // A constant below zero does no harm, so the certificate may raise it for free.
        _column[^1] = 1;
        _certificate.Add(_column, isWeighed: false, (null, new double[dimension + 1]));
    }

    public int Queries { get; private set; }

    public int Coefficients => _y.Length;

    public int CutDimension => _y.Length;

    public IBarrier Barrier { get; }

    public double Start(Span<double> centre) => 1;

    public (double Constant, double LogScale) Row(Cut cut, Span<double> row, Span<double> scratch)
    {
        cut.Normal.CopyTo(row);
        return (cut.Constant, 0);
    }

    public void Respond(ReadOnlySpan<double> coefficients, Cut cut)
    {
        GoodEnoughResponse<TResponse>? response = null;
        if (Vectors.Length(coefficients) is var length and > 1)
        {
            TensorPrimitives.Divide(coefficients, -length, _column);
            _column[^1] = 1;
        }
        else
        {
            TensorPrimitives.Multiply(coefficients, _radius, _y);
            var answer = _oracle.Query(_y);
            (response, Queries) = (answer as GoodEnoughResponse<TResponse>, Queries + 1);
            Read(answer, response?.Constant);
        }

        _certificate.Add(_column, response is not null, (response, [.. _column]));
        _column.AsSpan(0, Coefficients).CopyTo(cut.Normal);

        // As in the paper, only payoffs of half the tolerance are hoped for. The last query allowed also returns to the caller.
        cut.Constant = _column[^1] - (response is null ? 0 : _tolerance / 2);
        cut.Kind = response is null && Queries < _maxQueries ? CutKind.Separation : CutKind.Response;
    }

    // On Y, E[payoff] ≤ Σ weight·(row·y + constant) over responses and separations alike, and y is in the unit ball.
    public MixedResponse<TResponse> Mixture()
    {
        var members = _certificate.Solve();
        var total = new double[_column.Length];
        foreach (var (member, weight) in members)
        {
            TensorPrimitives.MultiplyAdd(member.Column, weight, total, total);
        }

        var gap = members.Count == 0 ? double.PositiveInfinity : Vectors.Length(total.AsSpan(0, Coefficients)) + total[^1];
        return new()
        {
            Support =
                [.. members.Where(pair => pair.Member.Answer is not null).Select(pair => (pair.Member.Answer!.Response, pair.Weight))],
            Gap = gap,
            Converged = gap <= _tolerance,
            Queries = Queries,
        };
    }

    private void Read(OracleAnswer<TResponse>? answer, double? constant)
    {
        if (answer?.Row.Length != Coefficients)
        {
            throw new InvalidOperationException($"The oracle must answer with {Coefficients} coordinates.");
        }

        TensorPrimitives.Multiply(answer.Row, _radius, _column);
        _column[^1] = constant ?? -TensorPrimitives.Dot<double>(answer.Row, _y) - ((Separation<TResponse>)answer).Margin;
        if (!TensorPrimitives.IsFiniteAll<double>(_column) || (constant is null && Vectors.Largest(answer.Row) == 0))
        {
            throw new InvalidOperationException("The oracle's answer must be finite, and a separating direction must not be zero.");
        }
    }
}
