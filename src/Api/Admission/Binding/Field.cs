using System.Text.Json;
using LpService.Api.Parsing;
using LpService.Api.Requests;
using static LpService.Api.Parsing.JsonValues;

namespace LpService.Api.Admission.Binding;

/// <summary>One value in a request. Each way to read it gives null, and records a fault, if it is something else.</summary>
internal sealed class Field(JsonElement value, string path, FaultList faults)
{
    public const string BrokenUnicode = @"Holds half of a surrogate pair (\uD800 to \uDFFF), which is not a character.";

    public JsonElement Value => value;

    public string Path => path;

    public FaultList Faults => faults;

    public void Refuse(string message) => faults.Add(path, message);

    public Fields? Object(StringComparer? names = null) =>
        value.ValueKind == JsonValueKind.Object ? new(this, names ?? StringComparer.OrdinalIgnoreCase) : Expected<Fields>("an object");

    public string? Text()
    {
        if (value.ValueKind != JsonValueKind.String)
        {
            return Expected<string>("a string");
        }

        var text = TryGetString(value);
        return text is null ? Refuse<string>(BrokenUnicode)
            : text.Contains('\0') ? Refuse<string>(@"Holds a NUL character (\u0000).")
            : text;
    }

    public string? Word(params string[] words)
    {
        var text = TryGetString(value)?.Trim();
        var options = string.Join(", ", words);
        return text is null
            ? Expected<string>($"one of {options}")
            : FindWord(words) ?? Refuse<string>(
                $"'{Spelling.Shorten(text)}' is not one of {options}. Did you mean '{Spelling.Nearest(text, words)}'?");
    }

    public T? Choice<T>()
        where T : struct, Enum =>
        Word([.. Enum.GetNames<T>().Select(JsonNamingPolicy.CamelCase.ConvertName)]) is { } word
            ? Enum.Parse<T>(word, ignoreCase: true)
            : null;

    public double? Number() => ReadNumber(value) switch
    {
        null when TryGetString(value)?.Contains(',') == true =>
            Refuse<double?>("Write a number with a decimal point and no commas, such as 1234.5."),
        null => Expected<double?>("a number"),
        double.NaN => Refuse<double?>("Must be a finite number, not NaN."),
        { } number when double.IsInfinity(number) => Refuse<double?>("Must be a finite number, no larger in size than 1.79e308."),
        var number => number,
    };

    public int? Integer() => Number() switch
    {
        null => null,
        { } number when !double.IsInteger(number) => Refuse<int?>("Must be a whole number."),
        > int.MaxValue or < int.MinValue => Refuse<int?>($"Must be no larger in size than {int.MaxValue}."),
        { } number => (int)number,
    };

    /// <summary>An array of numbers. A lone number is an array of one, as MATLAB and R write it.</summary>
    public double[]? Vector()
    {
        if (value.ValueKind != JsonValueKind.Array)
        {
            return ReadNumber(value) is null ? Expected<double[]>("an array of numbers") : Number() is { } lone ? [lone] : null;
        }

        var (numbers, index) = (new double[value.GetArrayLength()], 0);
        foreach (var item in value.EnumerateArray())
        {
            if (ReadNumber(item) is not { } number || !double.IsFinite(number))
            {
                Refuse(item, index, field => field.Number());
                return null;
            }

            numbers[index++] = number;
        }

        return numbers.Length > 0 ? numbers : Refuse<double[]>("Must hold at least one number.");
    }

    public double[][]? Matrix()
    {
        if (!HoldsArrays)
        {
            return Refuse<double[][]>("Expected a matrix: an array of rows, such as [[1, 0], [0, 1]].");
        }

        var rows = new List<double[]>();
        foreach (var item in value.EnumerateArray())
        {
            if (new Field(item, path, new()).Vector() is not { } row)
            {
                Refuse(item, rows.Count, field => field.Vector());
                return null;
            }

            if (rows.Count > 0 && row.Length != rows[0].Length)
            {
                return Refuse<double[][]>(
                    $"Rows must be equally long, but row 0 has {rows[0].Length} numbers and row {rows.Count} has {row.Length}.");
            }

            rows.Add(row);
        }

        return [.. rows];
    }

    /// <summary>Whichever of the allowed shapes or words the value is.</summary>
    public Numeric? Numeric(Shape shapes, params string[] words)
    {
        var isArray = value.ValueKind == JsonValueKind.Array;
        if (FindWord(words) is { } word)
        {
            return new() { Word = word };
        }

        if (isArray && shapes.HasFlag(Shape.Matrix))
        {
            return Matrix() is { } matrix ? new() { Matrix = matrix } : null;
        }

        if (!isArray && shapes.HasFlag(Shape.Number) && ReadNumber(value) is not null)
        {
            return Number() is { } number ? new() { Number = number } : null;
        }

        if (shapes.HasFlag(Shape.Vector) && (isArray || ReadNumber(value) is not null))
        {
            return Vector() is { } vector ? new() { Vector = vector } : null;
        }

        var shape = shapes switch { Shape.Number => "a number", Shape.Matrix => "a matrix", _ => "an array of numbers" };
        return Expected<Numeric>(string.Join(" or ", words.Select(option => $"\"{option}\"").Prepend(shape)));
    }

    private bool HoldsArrays =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0 && value[0].ValueKind == JsonValueKind.Array;

    private string? FindWord(string[] words) =>
        TryGetString(value)?.Trim() is { } text ? Array.Find(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase)) : null;

    // An entry's fault is filed under the array, which is the field that a client can look up.
    private void Refuse(JsonElement item, int index, Action<Field> read)
    {
        var found = new FaultList();
        read(new(item, path, found));
        Refuse($"At [{index}]{(found.Faults[0].Message is ['A', 't', ' ', .. var deeper] ? deeper : $": {found.Faults[0].Message}")}");
    }

    private T? Refuse<T>(string message)
    {
        Refuse(message);
        return default;
    }

    // The value itself is not quoted: it may be a secret in the wrong place.
    private T? Expected<T>(string what) => Refuse<T>($"Expected {what}, but found " + value.ValueKind switch
    {
        JsonValueKind.Object => "an object.",
        JsonValueKind.Array when value.GetArrayLength() == 1 => "an array of one item. Leave out its brackets (in R: auto_unbox = TRUE).",
        JsonValueKind.Array => "an array.",
        JsonValueKind.String when TryGetString(value)?.TrimStart() is ['{' or '[', ..] => "JSON inside a string. It was encoded twice.",
        JsonValueKind.String => "other text.",
        JsonValueKind.Number => "a number.",
        _ => $"{value.GetRawText()}.",
    });
}
