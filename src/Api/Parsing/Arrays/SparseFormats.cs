using static LpService.Api.Parsing.Arrays.UnreadableArrayException;

namespace LpService.Api.Parsing.Arrays;

/// <summary>A sparse matrix as the row, column and value of each entry. They have yet to be checked against the shape.</summary>
internal sealed record Triplets(int Rows, int Columns, int[] Row, int[] Column, double[] Data);

/// <summary>The five formats in which scipy.sparse.save_npz writes a matrix.</summary>
internal static class SparseFormats
{
    public static bool IsSparse(NpzArchive archive) => archive.Names.Contains("format") && archive.Names.Contains("shape");

    /// <exception cref="UnreadableArrayException">The matrix is damaged or too large.</exception>
    public static Triplets Read(NpzArchive archive, Allowance allowance)
    {
        if (archive.Read("shape").ToIndices() is not [> 0 and var rows, > 0 and var columns])
        {
            throw new UnreadableArrayException("A sparse matrix needs two axes, with at least one row and one column.");
        }

        TakeSides(allowance, rows, columns);
        var format = archive.Read("format").ToWord();
        var data = archive.Read("data");
        return format switch
        {
            "csr" => new(rows, columns, ExpandPointers(archive, rows, data.Count), Indices("indices"), data.ToDoubles()),
            "csc" => new(rows, columns, Indices("indices"), ExpandPointers(archive, columns, data.Count), data.ToDoubles()),
            "coo" => new(rows, columns, Indices("row"), Indices("col"), data.ToDoubles()),
            "bsr" => ReadBlocks(archive, rows, columns, data, allowance),
            "dia" => ReadDiagonals(Indices("offsets"), rows, columns, data, allowance),
            _ => throw new UnreadableArrayException("The sparse matrix is not in the format csr, csc, coo, bsr or dia."),
        };

        int[] Indices(string name) => archive.Read(name).ToIndices();
    }

    /// <summary>A matrix takes a pointer for each row, and its transpose one for each column, however few its entries.</summary>
    public static void TakeSides(Allowance allowance, int rows, int columns) => allowance.Take(sizeof(int) * ((double)rows + columns));

    /// <summary>The line that each entry is in, from the pointers to where each line begins.</summary>
    private static int[] ExpandPointers(NpzArchive archive, int lines, int count)
    {
        var pointers = archive.Read("indptr").ToIndices();
        if (pointers.Length - 1 != lines || pointers[0] != 0 || pointers[^1] != count)
        {
            throw Damaged("its indptr does not fit its shape and its data");
        }

        var lineOf = new int[count];
        for (var line = 0; line < lines; line++)
        {
            if (pointers[line + 1] < pointers[line] || pointers[line + 1] > count)
            {
                throw Damaged("its indptr is not in rising order");
            }

            lineOf.AsSpan(pointers[line]..pointers[line + 1]).Fill(line);
        }

        return lineOf;
    }

    private static Triplets ReadBlocks(NpzArchive archive, int rows, int columns, NpyArray data, Allowance allowance)
    {
        if (data.Shape is not [var blocks, > 0 and var height, > 0 and var width] || rows % height != 0 || columns % width != 0)
        {
            throw Damaged("its blocks do not tile its shape");
        }

        var blockRow = ExpandPointers(archive, rows / height, blocks);
        var blockColumn = archive.Read("indices").ToIndices();
        if (blockColumn.Length != blocks || blockColumn.AsSpan().ContainsAnyExceptInRange(0, (columns / width) - 1))
        {
            throw Damaged("its indices do not fit its blocks");
        }

        return KeepNonzeros(rows, columns, data, allowance, entry =>
        {
            var (block, within) = Math.DivRem(entry, height * width);
            return ((blockRow[block] * height) + (within / width), (blockColumn[block] * width) + (within % width));
        });
    }

    /// <summary>data[k, j] is in column j of the diagonal offsets[k]. What falls outside the matrix is padding.</summary>
    private static Triplets ReadDiagonals(int[] offsets, int rows, int columns, NpyArray data, Allowance allowance)
    {
        if (data.Shape is not [var diagonals, var length] || diagonals != offsets.Length)
        {
            throw Damaged("its offsets do not fit its diagonals");
        }

        return KeepNonzeros(rows, columns, data, allowance, entry => ((long)(entry % length) - offsets[entry / length], entry % length));
    }

    private static Triplets KeepNonzeros(int rows, int columns, NpyArray data, Allowance allowance, Func<int, (long, int)> locate)
    {
        allowance.Take(2.0 * sizeof(int) * data.Count);
        var values = data.ToDoubles();
        var rowOf = new int[values.Length];
        var columnOf = new int[values.Length];
        var kept = 0;
        for (var entry = 0; entry < values.Length; entry++)
        {
            var (row, column) = locate(entry);
            if (values[entry] != 0 && row >= 0 && row < rows && column < columns)
            {
                rowOf[kept] = (int)row;
                columnOf[kept] = column;
                values[kept++] = values[entry];
            }
        }

        return new(rows, columns, rowOf[..kept], columnOf[..kept], values[..kept]);
    }
}
