using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Sparse;

namespace LpService.Solver.Numerics.Linear.Factors;

/// <summary>
/// Duff and Reid's multifrontal method, which does the work of a sparse factorisation in small dense matrices. The pivots stay on the
/// diagonal, so the plan is exact. That is stable for the M-matrices and definite matrices that convergent iterations give; for others,
/// the caller checks the residual. It stands in for CSparse's LU, and benchmarks/ compares the two.
/// </summary>
internal sealed class MultifrontalLu(int order, CancellationToken cancellation) : IFactors
{
    private const double SolveCostPerEntry = 3, SolveCostPerColumn = 80;

    private readonly BlockedElimination _elimination = BlockedElimination.Create();

    // Where each column lies in the front in hand.
    private readonly int[] _places = new int[order];
    private readonly double[] _solution = new double[order];

    // For each front, its pivot rows whole, and then the border of each pivot column. In a symmetric matrix the rows give that.
    private double[] _factors = [];
    private double[] _front = [], _complements = [];
    private int[] _childPlaces = [];
    private FrontPlan? _plan;
    private bool _isSymmetric;

    public double FactorCost => _plan!.Cost;

    public double SolveCost => (SolveCostPerEntry * _plan!.Entries) + (SolveCostPerColumn * order);

    public bool HasNegativeDeterminant { get; private set; }

    /// <summary>The plan must have been made for this matrix's pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(FrontPlan plan, CsrMatrix matrix, double shift)
    {
        _plan = plan;
        var transposed = matrix.Transposed;
        _isSymmetric = matrix.RowStarts.AsSpan(0, order + 1).SequenceEqual(transposed.RowStarts)
            && matrix.ColumnIndices.AsSpan(0, matrix.Count).SequenceEqual(transposed.ColumnIndices)
            && matrix.Values.AsSpan(0, matrix.Count).SequenceEqual(transposed.Values);
        Reserve(ref _factors, _isSymmetric ? plan.Fronts.Sum(front => (long)Stored(front)) : plan.Entries);
        Reserve(ref _complements, plan.MostWaiting);
        Reserve(ref _front, BlockedElimination.Length(plan.LargestOrder));
        Reserve(ref _childPlaces, plan.LargestOrder);
        HasNegativeDeterminant = false;
        var waiting = new int[plan.Fronts.Length];
        int depth = 0, held = 0, stored = 0;
        for (var f = 0; f < plan.Fronts.Length; f++)
        {
            var front = plan.Fronts[f];
            Open(front);
            AddEntries(front, matrix, transposed, shift);
            for (var k = 0; k < front.Children; k++)
            {
                var child = plan.Fronts[waiting[--depth]];
                held -= child.Border * child.Border;
                AddComplement(front, plan.BorderOf(child), _complements.AsSpan(held));
            }

            HasNegativeDeterminant ^= _elimination.Run(_front, front.Order, front.Pivots, null, cancellation);
            Close(front, _factors.AsSpan(stored), _complements.AsSpan(held));
            stored += Stored(front);
            held += front.Border * front.Border;
            waiting[depth] = f;
            depth += front.Border > 0 ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> vector)
    {
        var unknowns = _plan!.Unknowns;
        for (var column = 0; column < order; column++)
        {
            _solution[column] = vector[unknowns[column]];
        }

        var stored = 0;
        foreach (var front in _plan.Fronts)
        {
            SolveLower(front, _factors.AsSpan(stored));
            stored += Stored(front);
        }

        cancellation.ThrowIfCancellationRequested();
        for (var f = _plan.Fronts.Length - 1; f >= 0; f--)
        {
            stored -= Stored(_plan.Fronts[f]);
            SolveUpper(_plan.Fronts[f], _factors.AsSpan(stored));
        }

        for (var column = 0; column < order; column++)
        {
            vector[unknowns[column]] = _solution[column];
        }
    }

    // The spare eighth serves a slightly fuller pattern.
    private static void Reserve<T>(ref T[] array, long length)
    {
        if (array.Length < length)
        {
            array = [];
            array = GC.AllocateUninitializedArray<T>((int)(length + (length / 8)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Stored(Front front) => _isSymmetric ? front.Pivots * front.Order : (int)front.Entries;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open(Front front)
    {
        Array.Clear(_front, 0, (int)BlockedElimination.Length(front.Order));
        var place = 0;
        for (; place < front.Pivots; place++)
        {
            _places[front.First + place] = place;
        }

        foreach (var column in _plan!.BorderOf(front))
        {
            _places[column] = place++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEntries(Front front, CsrMatrix matrix, CsrMatrix transposed, double shift)
    {
        var stride = BlockedElimination.Stride(front.Order);
        var positions = _plan!.Positions;
        for (var pivot = 0; pivot < front.Pivots; pivot++)
        {
            var unknown = _plan.Unknowns[front.First + pivot];
            for (var k = matrix.RowStarts[unknown]; k < matrix.RowStarts[unknown + 1]; k++)
            {
                if (positions[matrix.ColumnIndices[k]] is var column && column >= front.First)
                {
                    _front[(pivot * stride) + _places[column]] = -matrix.Values[k];
                }
            }

            for (var k = transposed.RowStarts[unknown]; k < transposed.RowStarts[unknown + 1]; k++)
            {
                if (positions[transposed.ColumnIndices[k]] is var row && row >= front.End)
                {
                    _front[(_places[row] * stride) + pivot] = -transposed.Values[k];
                }
            }

            _front[(pivot * stride) + pivot] = _front[(pivot * stride) + pivot] + 1 + shift;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddComplement(Front front, ReadOnlySpan<int> border, ReadOnlySpan<double> complement)
    {
        var places = _childPlaces.AsSpan(0, border.Length);
        for (var k = 0; k < places.Length; k++)
        {
            places[k] = _places[border[k]];
        }

        for (var i = 0; i < places.Length; i++)
        {
            var source = complement.Slice(i * places.Length, places.Length);
            var target = _front.AsSpan(places[i] * BlockedElimination.Stride(front.Order));
            for (var j = 0; j < places.Length; j++)
            {
                target[places[j]] += source[j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close(Front front, Span<double> factors, Span<double> complement)
    {
        var stride = BlockedElimination.Stride(front.Order);
        for (var pivot = 0; pivot < front.Pivots; pivot++)
        {
            _front.AsSpan(pivot * stride, front.Order).CopyTo(factors[(pivot * front.Order)..]);
        }

        var columns = factors[(front.Pivots * front.Order)..];
        for (var i = 0; i < front.Border; i++)
        {
            var row = _front.AsSpan((front.Pivots + i) * stride, front.Order);
            for (var pivot = 0; pivot < front.Pivots && !_isSymmetric; pivot++)
            {
                columns[(pivot * front.Border) + i] = row[pivot];
            }

            row[front.Pivots..].CopyTo(complement[(i * front.Border)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveLower(Front front, ReadOnlySpan<double> factors)
    {
        var x = _solution.AsSpan(front.First, front.Pivots);
        for (var pivot = 1; pivot < x.Length; pivot++)
        {
            x[pivot] -= DenseProducts.Dot(factors.Slice(pivot * front.Order, pivot), x);
        }

        var border = _plan!.BorderOf(front);
        var change = _front.AsSpan(0, border.Length);
        change.Clear();
        if (_isSymmetric)
        {
            for (var pivot = 0; pivot < x.Length; pivot++)
            {
                var row = factors.Slice(pivot * front.Order, front.Order);
                DenseProducts.AddScaled(x[pivot] / row[pivot], row[front.Pivots..], change);
            }
        }
        else
        {
            DenseProducts.AddCombination(x, factors[(front.Pivots * front.Order)..], change);
        }

        for (var k = 0; k < border.Length; k++)
        {
            _solution[border[k]] -= change[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveUpper(Front front, ReadOnlySpan<double> factors)
    {
        var border = _plan!.BorderOf(front);
        var x = _front.AsSpan(0, front.Order);
        for (var k = 0; k < border.Length; k++)
        {
            x[front.Pivots + k] = _solution[border[k]];
        }

        for (var pivot = front.Pivots - 1; pivot >= 0; pivot--)
        {
            var row = factors.Slice((pivot * front.Order) + pivot, front.Order - pivot);
            ref var unknown = ref _solution[front.First + pivot];
            x[pivot] = unknown = (unknown - DenseProducts.Dot(row[1..], x[(pivot + 1)..])) / row[0];
        }
    }
}
