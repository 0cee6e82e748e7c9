using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Spectre.Console;

namespace ReGP.Cli;

/// <summary>Results go to standard output; notes and progress go to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private static readonly TimeSpan FirstSilence = TimeSpan.FromSeconds(3), LaterSilence = TimeSpan.FromSeconds(10);

    public TextWriter Output { get; } = output;

    /// <summary>An enumeration value as the tool spells it.</summary>
    public static string Name<T>(T value)
        where T : struct, Enum => value is Criterion.ExpectedImprovement ? "ei" : JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>A number that reads back exactly.</summary>
    public static string Exact(double value) => double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf") : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A number for a person to read.</summary>
    public static string Short(double value) => Exact(double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    public static string Exact(IEnumerable<double> values) => string.Join(",", values.Select(Exact));

    public static string Exact(Interval interval) => $"{Exact(interval.Lower)}:{Exact(interval.Upper)}";

    public static string InWords(IEnumerable<Interval> range) => string.Join(", or ", range.Select(interval => interval switch
    {
        { Upper: double.PositiveInfinity } => $"{Short(interval.Lower)} or more",
        { Lower: double.NegativeInfinity } => $"{Short(interval.Upper)} or less",
        _ => $"{Short(interval.Lower)} to {Short(interval.Upper)}",
    }));

    public static string JsonText(Action<Utf8JsonWriter> writeFields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>A word as a shell would take it. What a terminal would hide or obey is spelt out.</summary>
    public static string Quoted(string word)
    {
        static string Visible(char letter) =>
            char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format ? $"\\u{(int)letter:x4}" : letter.ToString();

        bool isPlain = word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || "-_=+:,./{}%@".Contains(letter, StringComparison.Ordinal));
        return isPlain ? word : $"'{string.Concat(word.Select(Visible)).Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    public void Note(string message) => error.WriteLine($"regp: {message}");

    public void NoteReplicates(int conflicts, string advice = "--noise-variance estimate")
    {
        if (conflicts > 0)
        {
            Note($"{conflicts} row(s) repeat a point with another value, so the model uses the mean there; if the values are noisy, pass {advice}.");
        }
    }

    public void Field(string name, string value) => Output.WriteLine($"{name,-21} {value}");

    /// <summary>Runs work that cannot say how far it is. If it takes long, a note says now and then that it goes on.</summary>
    public T Wait<T>(string label, Func<T> work)
    {
        var watch = Stopwatch.StartNew();
        Task<T> task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        for (TimeSpan silence = FirstSilence; Task.WaitAny([task], silence) < 0; silence = LaterSilence)
        {
            Note($"{label}: {watch.Elapsed.TotalSeconds:F0} s so far.");
        }

        return task.GetAwaiter().GetResult();
    }

    public void Json(Action<Utf8JsonWriter> writeFields) => Output.WriteLine(JsonText(writeFields));

    /// <summary>
    /// Runs work that reports each finished item, from any thread, and that Ctrl+C asks to stop. A terminal shows a bar;
    /// a log gets a line for each tenth, if that is wanted.
    /// </summary>
    public void Track(string label, int total, bool log, Action<Action, CancellationToken> work)
    {
        using var interrupt = new Interruption(PosixSignal.SIGINT);
        if (error == Console.Error && !Console.IsErrorRedirected)
        {
            AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes })
                .Progress()
                .AutoClear(true)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
                .Start(context =>
                {
                    ProgressTask bar = context.AddTask(label, maxValue: total);
                    work(() => bar.Increment(1), interrupt.Token);
                });
        }
        else
        {
            int finished = 0;
            work(() => LogTenth(label, Interlocked.Increment(ref finished), log ? total : int.MaxValue), interrupt.Token);
        }
    }

    private void LogTenth(string label, long finished, int total)
    {
        if (10 * finished / total > 10 * (finished - 1) / total)
        {
            lock (error)
            {
                Note($"{label}: {finished} of {total}");
            }
        }
    }
}
