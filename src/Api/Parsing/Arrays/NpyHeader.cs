using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static LpService.Api.Parsing.Arrays.UnreadableArrayException;

namespace LpService.Api.Parsing.Arrays;

/// <summary>
/// What a .npy file begins with: a magic string, a version, a length, and the text of a Python dictionary, which is never evaluated.
/// </summary>
/// <param name="Kind">The dtype's letter, such as f for floating point.</param>
/// <param name="ItemBytes">The size of one entry.</param>
/// <param name="IsBigEndian">The order of an entry's bytes.</param>
/// <param name="IsColumnMajor">Whether the entries are in Fortran's order.</param>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Length">Where the entries begin.</param>
internal sealed partial record NpyHeader(char Kind, int ItemBytes, bool IsBigEndian, bool IsColumnMajor, int[] Shape, int Length)
{
    public const int MostAxes = 32;

    /// <summary>A dictionary with the most axes is far shorter. NumPy's own reader stops at the same length.</summary>
    private const int LongestText = 10_000;

    private const int Alignment = 64;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>How many entries the header claims, which may be more than any integer holds.</summary>
    public double Count => Shape.Aggregate(1.0, (product, length) => product * length);

    /// <exception cref="UnreadableArrayException">It is damaged, or announces objects or records.</exception>
    public static NpyHeader Read(ReadOnlySpan<byte> file)
    {
        if (!file.StartsWith(Magic) || file.Length < 12)
        {
            throw Damaged("an array has no header");
        }

        var (start, length) = file[Magic.Length] switch
        {
            1 => (10, BinaryPrimitives.ReadUInt16LittleEndian(file[8..])),
            2 or 3 => (12, BinaryPrimitives.ReadUInt32LittleEndian(file[8..])),
            var version => throw new UnreadableArrayException($"The file has version {version} of the .npy format. 1, 2 and 3 are read."),
        };
        if (length > Math.Min(LongestText, file.Length - start))
        {
            throw Damaged("its header is cut short or too long");
        }

        return Parse(Encoding.Latin1.GetString(file.Slice(start, (int)length)), start + (int)length);
    }

    /// <summary>The header of float64 entries in row-major order.</summary>
    public static byte[] WriteForDoubles(IReadOnlyList<int> shape)
    {
        var axes = string.Join(", ", shape) + (shape.Count == 1 ? "," : "");
        var text = $"{{'descr': '{(BitConverter.IsLittleEndian ? '<' : '>')}f8', 'fortran_order': False, 'shape': ({axes}), }}";
        var before = Magic.Length + 4;
        var length = ((before + text.Length + Alignment) / Alignment * Alignment) - before;
        return [.. Magic, 1, 0, (byte)length, (byte)(length >> 8), .. Encoding.ASCII.GetBytes(text.PadRight(length - 1) + "\n")];
    }

    private static NpyHeader Parse(string text, int length)
    {
        var type = TypeEntry().Match(text).Groups;
        if (type["fields"].Success)
        {
            throw new UnreadableArrayException("The file holds records with named fields. Save one array of real numbers.");
        }

        if (type["kind"].Value == "O")
        {
            throw new UnreadableArrayException(
                "The file holds pickled Python objects, which are never read. Save an array of real numbers with numpy.save, "
                + "or a sparse matrix with scipy.sparse.save_npz.");
        }

        var order = OrderEntry().Match(text);
        var shape = ShapeEntry().Match(text);
        if (!type["size"].Success || !order.Success || !shape.Success)
        {
            throw Damaged("its header does not give a dtype, an order and a shape");
        }

        var kind = type["kind"].Value[0];
        var itemBytes = int.Parse(type["size"].ValueSpan, CultureInfo.InvariantCulture) * (kind == 'U' ? sizeof(uint) : 1);
        int[] lengths = [.. shape.Groups["length"].Captures.Select(ParseLength)];
        return lengths.Length <= MostAxes
            ? new(kind, itemBytes, type["order"].Value == ">", order.Groups["value"].Value == "True", lengths, length)
            : throw new UnreadableArrayException($"An array may have at most {MostAxes} axes.");
    }

    private static int ParseLength(Capture digits) => int.TryParse(digits.ValueSpan, CultureInfo.InvariantCulture, out var length)
        ? length
        : throw new UnreadableArrayException($"The file's header claims an axis of more than {int.MaxValue} entries.");

    [GeneratedRegex("""['"]descr['"]\s*:\s*((?<fields>\[)|['"](?<order>[<>|=]?)(?<kind>[A-Za-z])(?<size>[0-9]{1,6})?['"\[])""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(?<value>True|False)""")]
    private static partial Regex OrderEntry();

    // Python 2 wrote an L after a long integer.
    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>(?<length>[0-9]+)L?\s*(,\s*|(?=\))))*\)""")]
    private static partial Regex ShapeEntry();
}
