using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Proofs.Local;

/// <summary>
/// Proves that a box holds a fixed point, though not that it holds only one, where kinks meet or a root is multiple. By the theorem of
/// Poincaré and Bohl, if g is continuous and R·g(x) never points straight away from the centre on the boundary, it has the degree of
/// centre − x. So R is invertible and g has a zero. The boundary is cut up until each piece shows this in some coordinate.
/// </summary>
internal sealed class DegreeTest(IntervalFormula formula)
{
    /// <summary>The number of pieces grows exponentially with the dimension.</summary>
    public const int LargestDimension = 6;

    private const int MostCutsPerCoordinate = 8;

    public bool Holds(IntervalArray box, int mostPieces)
    {
        var d = box.Length;
        if (d > LargestDimension || box.FreeCoordinates().Length < d || formula.Over(box) is not { IsDefined: true } ranges)
        {
            return false;
        }

        if (new IntervalJacobian(ranges).Precondition(box.FreeCoordinates()) is not { } matrix)
        {
            return false;
        }

        Stack<(IntervalArray Box, int Cuts)> pieces = [];
        for (var i = 0; i < d; i++)
        {
            pieces.Push((box.With(i, box[i].Lower), 0));
            pieces.Push((box.With(i, box[i].Upper), 0));
        }

        var centre = box.Middle();
        for (var examined = 0; pieces.TryPop(out var top); examined++)
        {
            var piece = top.Box;
            if (PointsInwards(piece, centre, matrix))
            {
                continue;
            }

            if (examined >= mostPieces || top.Cuts >= MostCutsPerCoordinate * (d - 1))
            {
                return false;
            }

            var widest = Enumerable.Range(0, d).MaxBy(i => piece[i].Width / box[i].Width);
            var side = piece[widest];
            pieces.Push((piece.With(widest, side with { Upper = side.Middle }), top.Cuts + 1));
            pieces.Push((piece.With(widest, side with { Lower = side.Middle }), top.Cuts + 1));
        }

        return true;
    }

    // R·g over the piece is within R·g(m) + (R·G)(piece − m), for its middle m.
    private bool PointsInwards(IntervalArray piece, double[] centre, PreconditionedMatrix matrix)
    {
        var ranges = formula.Over(piece);
        var middle = piece.Middle();
        var residual = formula.ResidualAt(middle);
        var rows = ranges.IsDefined ? new IntervalJacobian(ranges).Rows : null;
        for (var i = 0; i < piece.Length && rows is not null; i++)
        {
            Interval move = 0;
            var slopes = new Interval[piece.Length];
            for (var k = 0; k < piece.Length; k++)
            {
                move += matrix.Inverse(i, k) * residual[k];
                for (var entry = 0; entry < rows[k].Count; entry++)
                {
                    slopes[rows[k].Column(entry)] += matrix.Inverse(i, k) * rows[k].Entry(entry);
                }
            }

            for (var j = 0; j < piece.Length; j++)
            {
                move += slopes[j] * (piece[j] - middle[j]);
            }

            if ((piece[i].Upper < centre[i] && move.Lower > 0) || (piece[i].Lower > centre[i] && move.Upper < 0))
            {
                return true;
            }
        }

        return false;
    }
}
