using System.Text;
using Bellwether.Core;
using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Formats.Writing;
using Bellwether.Pipeline.Forecasting;
using Bellwether.Pipeline.Queries;
using Bellwether.Storage;
using Microsoft.AspNetCore.Http;

namespace Bellwether.Functions.Http;

/// <summary>
/// A page of a stored run. One location's is sent whole; a larger one is unpacked and sent a few at a time.
/// </summary>
internal sealed class RunAnswer(Call call, RunHeader run, string? next, DateOnly today)
{
    private const int RowsInPiece = 8;

    /// <param name="retelling">Null for English.</param>
    /// <param name="isAgeing">Whether a forecast is called stale if its data have stopped coming since.</param>
    public Task<IResult> ForecastsAsync(
        IReadOnlyList<Packed<LocationForecast>> rows,
        IReadOnlyList<Extra> extras,
        bool isAgeing,
        Retelling? retelling
    ) => JsonAsync(RunView.Of(run, [], null), $"{isAgeing}", rows, row =>
        {
            var forecast = isAgeing ? row.On(today, run) : row;
            forecast = retelling?.Of(forecast) ?? forecast;
            return extras.Contains(Extra.Samples) ? forecast.WithPaths() : forecast;
        });

    public Task<IResult> ExplanationsAsync(IReadOnlyList<Packed<Explanation>> rows) =>
        JsonAsync(RunView.Of(run, null, []), "", rows, row => row);

    public Task<IResult> CsvAsync(IReadOnlyList<Packed<LocationForecast>> rows, IReadOnlyList<Extra> extras) =>
        SendAsync(Call.CsvType, run.Id, Encoding.UTF8.GetBytes(Csv.ForecastHeader), [], rows, (body, row, _) =>
        {
            using var text = new StreamWriter(body, leaveOpen: true);
            Csv.WriteForecastRows(text, run, [row], extras);
        });

    // The view is written with its list empty, and the rows go between that list's brackets. Within a text, a
    // quotation mark is escaped, so the list cannot be mistaken.
    private Task<IResult> JsonAsync<T>(RunView view, string state, IReadOnlyList<Packed<T>> rows, Func<T, T> shown)
    {
        var frame = Json.Write(view with { AgeDays = today.DaysSince(run.AsOf), Next = next });
        var list = view.Forecasts is null ? "\"explanations\":["u8 : "\"forecasts\":["u8;
        var inside = frame.AsSpan().IndexOf(list) + list.Length;
        return SendAsync(
            Call.JsonType,
            Text.Sha256(frame) + state,
            frame[..inside],
            frame[inside..],
            rows,
            (body, row, index) =>
            {
                body.Write(index > 0 ? ","u8 : []);
                body.Write(Json.Write(shown(row)));
            }
        );
    }

    private async Task<IResult> SendAsync<T>(
        string contentType,
        string identity,
        byte[] start,
        byte[] end,
        IReadOnlyList<Packed<T>> rows,
        Action<Stream, T, int> write
    )
    {
        var pieces = rows.Index()
            .Chunk(RowsInPiece)
            .Select(
                Func<Stream, Task> (some) =>
                    async body =>
                    {
                        foreach (var (index, row) in some)
                        {
                            write(body, await row.UnpackAsync(), index);
                        }
                    }
            )
            .Prepend(body => body.WriteAsync(start).AsTask())
            .Append(body => body.WriteAsync(end).AsTask());
        if (rows.Count > RowsInPiece)
        {
            return call.Streamed(contentType, identity, next, pieces);
        }

        using var whole = new MemoryStream();
        foreach (var piece in pieces)
        {
            await piece(whole);
        }

        return call.Tagged(whole.ToArray(), contentType, next);
    }
}
