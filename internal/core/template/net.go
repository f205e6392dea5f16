package template

// Net says how a template stands for a thread transition system or a counter system, so that views can speak in the file's terms.
// To an engine it means only that a trace need not have the fewest threads.
type Net struct{}
