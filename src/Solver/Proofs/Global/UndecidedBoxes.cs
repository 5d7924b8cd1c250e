using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Proofs.Global;

/// <summary>Covers the open cells with few enough boxes to read or draw.</summary>
internal static class UndecidedBoxes
{
    public const int Most = 200;

    /// <summary>Boxes closer than this share of their coordinates are one speck to any reader.</summary>
    private const double Speck = 1e-6;

    public static List<UndecidedBox> Covering(IEnumerable<Cell> cells)
    {
        // Neighbours in the tree are neighbours in space.
        List<IntervalArray> boxes = [];
        foreach (var cell in cells.OrderBy(cell => cell.Position).ThenBy(cell => cell.Box[0].Lower))
        {
            var box = cell.Box;
            while (boxes.Count > 0 && Joins(boxes[^1], box))
            {
                box = box.Hull(boxes[^1]);
                boxes.RemoveAt(boxes.Count - 1);
            }

            boxes.Add(box);
        }

        return
        [
            .. boxes.Chunk(Math.Max(1, (boxes.Count + Most - 1) / Most))
                .Select(group => group.Aggregate(Boxes.Hull))
                .Select(box => new UndecidedBox(box.ToArray(static side => side.Lower), box.ToArray(static side => side.Upper))),
        ];
    }

    // Whether the hull of two boxes is hardly more than the two.
    private static bool Joins(IntervalArray a, IntervalArray b) =>
        (a.Meets(b) && Enumerable.Range(0, a.Length).Count(i => a[i] != b[i]) <= 1)
        || a.Hull(b).All(static side => side.Width <= Speck * side.Magnitude);
}
