using MudBlazor;

namespace PmtuFleet.Dashboard.Layout;

/// <summary>The colours and type of every page. Style sheets and the chart read them as MudBlazor's CSS variables.</summary>
internal static class Theme
{
    public static MudTheme Default { get; } = new()
    {
        PaletteLight = new PaletteLight
        {
            Primary = "#2457d6",
            Success = "#15753d",
            Info = "#0b6a94",
            Warning = "#965a00",
            Error = "#c2252b",
            Tertiary = "#7a3fc0",
            Background = "#f4f6f9",
            Surface = "#ffffff",
            TextPrimary = "#18202e",
            TextSecondary = "#586274",
            LinesDefault = "#dfe3ea",
            TableLines = "#e9ecf1",
        },
        PaletteDark = new PaletteDark
        {
            Primary = "#7ba4ff",
            PrimaryContrastText = "#0e131c",
            Success = "#55c98a",
            Info = "#5cc0ea",
            Warning = "#eab04c",
            Error = "#ff8585",
            Tertiary = "#c29bfa",
            Background = "#0e131c",
            Surface = "#171e2b",
            TextPrimary = "#e6eaf2",
            TextSecondary = "#9ba6b9",
            LinesDefault = "#2a3447",
            TableLines = "#232c3d",
        },
        LayoutProperties = new LayoutProperties { DefaultBorderRadius = "8px" },
        Typography = new Typography
        {
            Default = new DefaultTypography { FontFamily = ["system-ui", "Segoe UI", "Helvetica", "Arial", "sans-serif"] },
            Button = new ButtonTypography { TextTransform = "none", FontWeight = "600" },
        },
    };
}
