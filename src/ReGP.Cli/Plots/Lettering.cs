using System.Text;
using ScottPlot;
using SkiaSharp;

namespace ReGP.Cli.Plots;

/// <summary>Fonts for the names in a user's file, which may be in any script. A letter that its font lacks would vanish from the picture.</summary>
internal static class Lettering
{
    public static string UsualFont { get; } = SKFontManager.Default.FontFamilies.Contains("DejaVu Sans") ? "DejaVu Sans" : Fonts.Default;

    /// <summary>One line that XML can hold. If no installed font has all its letters, those that the usual one lacks become code points.</summary>
    public static string Legible(string text)
    {
        string line = string.Concat(text.ReplaceLineEndings(" ").Select(letter => char.IsControl(letter) ? ' ' : letter));
        return FontFor(line) is not null
            ? line
            : string.Concat(line.EnumerateRunes().Select(letter => letter.IsAscii || Covers(UsualFont, letter.ToString()) ? letter.ToString() : $"<{letter.Value:X4}>"));
    }

    /// <summary>Gives a plot the usual font, and another to each label that needs it.</summary>
    public static void Apply(Plot plot)
    {
        plot.Font.Set(UsualFont);
        foreach (LabelStyle label in (LabelStyle[])[plot.Axes.Title.Label, plot.Axes.Bottom.Label, plot.Axes.Left.Label, plot.Axes.Left.TickLabelStyle])
        {
            if (FontFor(label.Text) is string family && family != UsualFont)
            {
                label.Font = SKTypeface.FromFamilyName(family);
            }
        }
    }

    private static string? FontFor(string text) =>
        Ascii.IsValid(text) ? UsualFont : SKFontManager.Default.FontFamilies.Prepend(UsualFont).FirstOrDefault(family => Covers(family, text));

    private static bool Covers(string family, string text)
    {
        using var font = new SKFont(SKTypeface.FromFamilyName(family));
        return font.ContainsGlyphs(text);
    }
}
