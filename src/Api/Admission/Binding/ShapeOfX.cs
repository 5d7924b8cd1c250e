using LpService.Api.Parsing.Arrays;
using LpService.Api.Requests.Arrays;

namespace LpService.Api.Admission.Binding;

/// <summary>A point in a request. It has no array if it could not be read.</summary>
internal sealed record GivenPoint(string Path, RequestArray? Array);

/// <summary>How many coordinates a field says that x has. It has no count if it could not be read.</summary>
internal sealed record GivenSize(string Path, double? Count);

/// <summary>What a request takes from the job that it continues. It has no shape until that job is found.</summary>
internal sealed record Inheritance(int[]? Shape)
{
    public const string Missing = "There is no such job. It may have been deleted or expired.";
}

/// <summary>Settles the shape of x among the fields of one request. Whichever are nested must agree, and a flat one suits any.</summary>
internal sealed class ShapeOfX(FaultList faults)
{
    private (string Path, int[] Lengths)? _nested;

    public static double Count(int[] lengths) => lengths.Aggregate(1.0, (product, length) => product * length);

    /// <summary>Takes note of an array that has an entry for each coordinate.</summary>
    public void Note(string path, int[] lengths)
    {
        if (lengths.Length > 1 && (_nested ??= (path, lengths)) is var first && !first.Lengths.SequenceEqual(lengths))
        {
            faults.Add(path, $"Has the shape {Describe(lengths)}, but {first.Path} gives x the shape {Describe(first.Lengths)}.");
        }
    }

    public GivenSize? Note(GivenPoint? point)
    {
        if (point?.Array is { } array)
        {
            Note(point.Path, array.Shape);
        }

        return point is null ? null : new(point.Path, point.Array?.Entries.Length);
    }

    /// <summary>Reads the field that states the shape.</summary>
    public GivenSize? Read(Field? field)
    {
        if (field?.Vector() is not { } numbers)
        {
            return field is null ? null : new(field.Path, null);
        }

        if (numbers.Length > NpyHeader.MostAxes || !numbers.All(number => double.IsInteger(number) && number is >= 1 and <= int.MaxValue))
        {
            field.Refuse($"Must be up to {NpyHeader.MostAxes} whole numbers of at least 1, such as [2, 3].");
            return new(field.Path, null);
        }

        var lengths = Array.ConvertAll(numbers, number => (int)number);
        Note(field.Path, lengths);
        return new(field.Path, Count(lengths));
    }

    /// <summary>The shape if it has several axes and that many entries, and otherwise null.</summary>
    /// <param name="dimension">The domain's.</param>
    /// <param name="inherited">The shape of the job that is continued, which holds if no field is nested.</param>
    public int[]? Settle(int dimension, int[]? inherited) =>
        (_nested?.Lengths ?? inherited) is { Length: > 1 } lengths && Count(lengths) == dimension ? lengths : null;

    private static string Describe(int[] lengths) => $"[{string.Join(", ", lengths)}]";
}
