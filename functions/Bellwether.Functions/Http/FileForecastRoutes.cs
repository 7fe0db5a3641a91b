using Bellwether.Core.Calendar;
using Bellwether.Core.Forecasts;
using Bellwether.Pipeline;
using Bellwether.Pipeline.Editing;
using Bellwether.Pipeline.Queries;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace Bellwether.Functions.Http;

internal sealed class FileForecastRoutes(Archives archives, RunSlots slots)
{
    private const int MostMegabytes = 10;

    [Function(nameof(PostFileForecast))]
    public Task<IResult> PostFileForecast(
        [HttpTrigger(AuthorizationLevel.Function, "post", Route = Call.Prefix + "forecast")] HttpRequest request
    ) => Call.AnswerAsync(request, call => slots.UseAsync(async () =>
            {
                var (isCsv, today, language) = (
                    call.Choice<ResponseFormat>("format") == ResponseFormat.Csv,
                    archives.Clock.Today(),
                    call.Language
                );
                var extras = ForecastRoutes.ExtrasOf(call);
                var upload = await call.UploadAsync(MostMegabytes);
                var (snapshot, run) = await call.InTurnAsync(() =>
                    Task.FromResult(
                        Uploads.Forecast(upload, call.Text("target"), call.Whole("horizon"), today, call.Cancel)
                    )
                );
                var (answer, rows) = (
                    new RunAnswer(call, Retelling.Of(run.Header, language), null, today),
                    new RunPage<LocationForecast>(run.Header, run.Forecasts).Rows
                );
                return isCsv
                    ? await answer.CsvAsync(rows, extras)
                    : await answer.ForecastsAsync(
                        rows,
                        extras,
                        isAgeing: false,
                        Retelling.Of(language, snapshot, run.Header)
                    );
            }));
}
