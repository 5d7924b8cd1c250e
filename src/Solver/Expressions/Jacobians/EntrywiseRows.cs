using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Jacobians;

/// <summary>The Jacobian of x itself.</summary>
internal sealed class IdentityRows : Rows
{
    public override void AddTo(RowSum sum, int row, double weight) => sum.Add(row, weight);
}

/// <summary>The Jacobian of a constant.</summary>
internal sealed class ZeroRows : Rows
{
    public override void AddTo(RowSum sum, int row, double weight)
    {
    }
}

/// <summary>a + sign·b.</summary>
internal sealed class AddedRows(Rows a, Rows b, double sign) : Rows
{
    public override void AddTo(RowSum sum, int row, double weight)
    {
        a.AddTo(sum, row, weight);
        b.AddTo(sum, row, sign * weight);
    }
}

/// <summary>A slope of 0 leaves the row empty, so inactive branches take no room.</summary>
internal sealed class ScaledRows(Coefficients slopes, Rows a) : Rows
{
    public override void AddTo(RowSum sum, int row, double weight)
    {
        if (slopes[row] is not 0 and var slope)
        {
            a.AddTo(sum, row, slope * weight);
        }
    }
}

internal sealed class ChosenRows(Coefficients condition, Rows whenTrue, Rows whenFalse) : Rows
{
    public override void AddTo(RowSum sum, int row, double weight) => (condition[row] != 0 ? whenTrue : whenFalse).AddTo(sum, row, weight);
}

internal sealed class ViewedRows(Layout layout, Rows source) : Rows
{
    public override void AddTo(RowSum sum, int row, double weight) => source.AddTo(sum, layout.PositionOf(row), weight);
}

internal sealed class GatheredRows(Coefficients index, Rows source, int sourceLength) : Rows
{
    public override void AddTo(RowSum sum, int row, double weight)
    {
        if (index[row] is >= 0 and var at && at < sourceLength)
        {
            source.AddTo(sum, (int)at, weight);
        }
    }
}

/// <summary>Each row is that of the last piece written there.</summary>
internal sealed class PlacedRows(Place place, Rows[] pieces, int length) : Rows
{
    private (int Piece, int Row)[] _owners = [];

    public override void Refresh(CancellationToken cancellationToken)
    {
        if (_owners.Length > 0)
        {
            return;
        }

        _owners = new (int, int)[length];
        for (var piece = 0; piece < pieces.Length; piece++)
        {
            var layout = place.Layouts[piece];
            for (var row = 0; row < layout.Length; row++)
            {
                _owners[layout.PositionOf(row)] = (piece, row);
            }
        }
    }

    public override void AddTo(RowSum sum, int row, double weight) => pieces[_owners[row].Piece].AddTo(sum, _owners[row].Row, weight);
}

/// <summary>For each row it keeps a list of the values sent there, latest first.</summary>
internal sealed class ScatteredRows(Rows target, Coefficients index, Rows values, bool adds, int length) : Rows
{
    private const int None = -1;

    private readonly int[] _latest = new int[length], _earlier = new int[index.Length];

    public override void Refresh(CancellationToken cancellationToken)
    {
        Array.Fill(_latest, None);
        for (var i = 0; i < _earlier.Length; i++)
        {
            if (index[i] is >= 0 and var at && at < _latest.Length)
            {
                _earlier[i] = adds ? _latest[(int)at] : None;
                _latest[(int)at] = i;
            }
        }
    }

    public override void AddTo(RowSum sum, int row, double weight)
    {
        if (adds || _latest[row] == None)
        {
            target.AddTo(sum, row, weight);
        }

        for (var i = _latest[row]; i != None && sum.Spend(1); i = _earlier[i])
        {
            values.AddTo(sum, i, weight);
        }
    }
}
