namespace LpService.Solver.Numerics;

// How far apart two short names are. The service compiles this file too, for the names of fields and settings.
// It has no XML comments: the OpenAPI generator reads those of both assemblies, and fails on a member that is in both.
internal static class EditDistance
{
    // How many letters must be added, dropped, changed or swapped with a neighbour, whatever their case.
    public static int Between(string a, string b)
    {
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        var width = b.Length + 1;
        Span<int> edits = stackalloc int[(a.Length + 1) * width];
        for (int i = 0, cell = 0; i <= a.Length; i++)
        {
            for (var j = 0; j < width; j++, cell++)
            {
                if (i == 0 || j == 0)
                {
                    edits[cell] = i + j;
                    continue;
                }

                var changed = edits[cell - width - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[cell] = Math.Min(changed, Math.Min(edits[cell - 1], edits[cell - width]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[cell] = Math.Min(edits[cell], edits[cell - (2 * width) - 2] + 1);
                }
            }
        }

        return edits[^1];
    }
}
