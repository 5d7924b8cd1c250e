using System.Runtime.InteropServices;
using System.Text.Json;
using LpService.Api.Parsing;
using LpService.Api.Parsing.Arrays;
using LpService.Api.Requests.Arrays;
using LpService.Solver;

namespace LpService.Api.Admission.Binding;

/// <summary>Reads a number, or arrays nested to any depth. Each way gives null, and records a fault, if it is something else.</summary>
internal sealed class NestedArray
{
    private readonly Field _field;
    private readonly Func<JsonElement, double?> _readEntry;
    private readonly List<int> _shape = [];
    private readonly List<int> _place = [];
    private double[] _entries = [];
    private int _filled;
    private ParameterKind _kind = ParameterKind.Boolean;

    private NestedArray(Field field, Func<JsonElement, double?> readEntry)
    {
        _field = field;
        _readEntry = readEntry;
    }

    /// <summary>Finite numbers. A lone number is an array of one, as MATLAB and R write it.</summary>
    public static DenseArray? ReadPoint(Field field) => field.Value.ValueKind == JsonValueKind.Array
        ? new NestedArray(field, item => JsonValues.ReadNumber(item) is { } number && double.IsFinite(number) ? number : null).Read()
        : field.Vector() is { } lone ? new(lone, [1], ParameterKind.Real) : null;

    /// <summary>One side of a box. An infinity of the wrong sign is left for the solver to refuse.</summary>
    /// <param name="field">The side.</param>
    /// <param name="open">The infinity that null stands for.</param>
    public static DenseArray? ReadBound(Field field, double open) =>
        new NestedArray(field, item => item.ValueKind == JsonValueKind.Null ? open : JsonValues.ReadNumber(item)).Read();

    /// <summary>Numbers or conditions. An infinity must be spelt as one, and not be a number that overflows.</summary>
    public static DenseArray? ReadParameter(Field field) => new NestedArray(field, item => item.ValueKind switch
    {
        JsonValueKind.True => 1,
        JsonValueKind.False => 0,
        JsonValueKind.Number => item.GetDouble() is var number && double.IsFinite(number) ? number : null,
        _ => JsonValues.ReadNumber(item),
    }).Read();

    private static string Describe(IEnumerable<int> place) => string.Concat(place.Select(index => $"[{index}]"));

    private DenseArray? Read()
    {
        for (var first = _field.Value; first.ValueKind == JsonValueKind.Array; first = first[0])
        {
            _shape.Add(first.GetArrayLength());
            if (_shape[^1] == 0 || _shape.Count > NpyHeader.MostAxes)
            {
                _field.Refuse(_shape[^1] == 0 ? "Must hold at least one number." : $"May have at most {NpyHeader.MostAxes} axes.");
                return null;
            }
        }

        // The first rows of a ragged array may promise more entries than its text could hold.
        var promised = _shape.Aggregate(1.0, (product, length) => product * length);
        _entries = new double[(int)Math.Min(promised, JsonMarshal.GetRawUtf8Value(_field.Value).Length)];
        return Fill(_field.Value) ? new(_entries, [.. _shape], _kind) : null;
    }

    private bool Fill(JsonElement item)
    {
        var depth = _place.Count;
        var isArray = item.ValueKind == JsonValueKind.Array;

        // R leaves out the brackets of a row of one.
        if (!isArray && (depth == _shape.Count || (depth == _shape.Count - 1 && _shape[depth] == 1)))
        {
            return Add(item);
        }

        if (!isArray || depth == _shape.Count || item.GetArrayLength() != _shape[depth])
        {
            var first = depth == _shape.Count ? "is a number" : $"has length {_shape[depth]}";
            var found = isArray ? $"has length {item.GetArrayLength()}" : "is not an array";
            _field.Refuse($"Is ragged: {Describe(new int[depth])} {first}, but {Describe(_place)} {found}. Rows must be equally long.");
            return false;
        }

        _place.Add(0);
        foreach (var inner in item.EnumerateArray())
        {
            if (!Fill(inner))
            {
                return false;
            }

            _place[depth]++;
        }

        _place.RemoveAt(depth);
        return true;
    }

    private bool Add(JsonElement item)
    {
        if (_readEntry(item) is not { } entry || double.IsNaN(entry))
        {
            var found = new FaultList();
            new Field(item, _field.Path, found).Number();
            _field.Refuse((_place.Count == 0 ? "" : $"At {Describe(_place)}: ") + found.Faults[0].Message);
            return false;
        }

        _entries[_filled++] = entry;
        if (_kind != ParameterKind.Real && item.ValueKind is not (JsonValueKind.True or JsonValueKind.False))
        {
            _kind = RequestArrayConverter.KindOf(entry, JsonMarshal.GetRawUtf8Value(item));
        }

        return true;
    }
}
