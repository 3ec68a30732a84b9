export { provisioningFiles } from './provisioning';
