#pragma once
double ceil(double), exp(double), fabs(double), floor(double), log(double), pow(double, double), sqrt(double);
