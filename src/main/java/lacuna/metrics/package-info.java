/** Errors between a restored image and the truth: RMSE, PSNR and SSIM. Not public API. */
package lacuna.metrics;
