import { NgModule } from '@angular/core';
import { BrowserModule, platformBrowser } from '@angular/platform-browser';
import { NgxsModule } from '@ngxs/store';
import { TaskState } from './task.state';
import { Tasks } from './tasks';

@NgModule({
  declarations: [Tasks],
  imports: [BrowserModule, NgxsModule.forRoot([TaskState])],
  bootstrap: [Tasks],
})
export class AppModule {}

platformBrowser().bootstrapModule(AppModule);
